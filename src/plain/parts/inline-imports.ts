import path from 'node:path';
import type { AtRule, ChildNode, Root } from 'postcss';
import { FileTree } from '../../files/file-tree.ts';
import { parseStyles } from '../../syntax/parse-styles.ts';
import { preambleOf } from '../css-preamble.ts';

const TARGET = /^(?:url\(\s*(['"]?)(.*?)\1\s*\)|(['"])(.*?)\3)\s*(.*)$/is;
const REMOTE = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;
const CONDITIONS =
  /^(layer\b(?:\((.*?)\))?)?\s*(?:supports(\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)))?\s*(.*)$/is;

/**
 * Parses a stylesheet, and replaces each local `@import` with the file that it names. `clean-css` could do that, but
 * reads every file as UTF-8. Returns nothing if an import can neither be inlined nor move to the top without changing
 * its meaning.
 */
export async function withImportsInlined(
  source: string,
  file: string,
  onImport: (file: string) => void,
): Promise<Root | undefined> {
  const { parse, atRule } = await import('postcss');
  const files = new FileTree();
  const remote: AtRule[] = [];
  let isWhole = true;

  function inline(root: Root, chain: string[], isConditional: boolean): Root {
    for (const rule of root.nodes.filter((node) => node.type === 'atrule')) {
      if (chain.length > 1 && rule.name === 'charset') rule.remove();
      if (rule.name.toLowerCase() !== 'import') continue;
      const [, , inUrl, , quoted, conditions = ''] = TARGET.exec(rule.params) ?? [];
      const name = inUrl ?? quoted ?? '';
      const target = path.resolve(path.dirname(chain.at(-1) ?? ''), name);
      if (REMOTE.test(name) && !isConditional) remote.push(rule.remove());
      else if (REMOTE.test(name) || files.kindOf(target) !== 'file') isWhole = false;
      else if (chain.includes(target)) rule.remove();
      else {
        onImport(target);
        const { nodes } = inline(
          parseStyles(files.readText(target), target),
          [...chain, target],
          isConditional || conditions !== '',
        );
        rule.replaceWith(
          wrappersFor(conditions).reduce<ChildNode[]>(
            (inner, wrapper) => [atRule(wrapper).append(inner)],
            nodes,
          ),
        );
      }
    }
    return root;
  }

  const root = inline(parse(source, { map: false }), [file], false);
  const first = root.nodes[preambleOf(root).length];
  if (first) first.before(remote);
  else root.append(remote);
  return isWhole ? root : undefined;
}

/** The at-rules that mean the same as the conditions of an import, the innermost first. */
function wrappersFor(conditions: string): { name: string; params: string }[] {
  const [, layer, layerName = '', supports, media] = CONDITIONS.exec(conditions) ?? [];
  return [
    ...(layer ? [{ name: 'layer', params: layerName }] : []),
    ...(supports ? [{ name: 'supports', params: supports }] : []),
    ...(media ? [{ name: 'media', params: media }] : []),
  ];
}
