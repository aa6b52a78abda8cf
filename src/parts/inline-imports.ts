import path from 'node:path';
import type { AtRule, Root } from 'postcss';
import { FileTree } from '../files/file-tree.ts';

const IMPORT =
  /^(?:url\(\s*)?(['"]?)(?![a-z][a-z\d+.-]*:|\/)(.+?)\1\s*(?:\)|(?<=['"]\s*))\s*(?!\s|layer\b|supports\()(.*)$/is;

/**
 * Parses a stylesheet, with the files that it imports in place of their rules. `clean-css` would read those itself,
 * as UTF-8 whatever they are.
 */
export async function withImportsInlined(
  source: string,
  file: string,
  onImport: (file: string) => void,
): Promise<Root> {
  const { parse, atRule } = await import('postcss');
  const files = new FileTree();
  const kept: AtRule[] = [];

  function inline(text: string, chain: string[]): Root {
    const root = parse(text, { map: false });
    for (const rule of root.nodes.filter((node) => node.type === 'atrule')) {
      if (chain.length > 1 && rule.name === 'charset') rule.remove();
      if (rule.name.toLowerCase() !== 'import') continue;
      const [, , name, media] = IMPORT.exec(rule.params) ?? [];
      const target = name && path.resolve(path.dirname(chain.at(-1) ?? ''), name);
      if (!target || files.kindOf(target) !== 'file') kept.push(rule.remove());
      else if (chain.includes(target)) rule.remove();
      else {
        onImport(target);
        const { nodes } = inline(files.readText(target), [...chain, target]);
        rule.replaceWith(media ? atRule({ name: 'media', params: media }).append(nodes) : nodes);
      }
    }
    return root;
  }

  const root = inline(source, [file]);
  // An import counts only before every other rule.
  return root.prepend(
    root.first?.type === 'atrule' && root.first.name === 'charset' ? [root.first, ...kept] : kept,
  );
}
