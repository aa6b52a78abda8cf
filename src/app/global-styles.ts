import path from 'node:path';
import { pathNotFound, styleAssetMissing, styleUrlSkipsBase } from '../diagnostics/app-messages.ts';
import { placed } from '../diagnostics/place.ts';
import { readBytes } from '../files/disk.ts';
import { FileTree } from '../files/file-tree.ts';
import { Packages, splitPackagePath } from '../packages/packages.ts';
import { remember } from '../memo/remember.ts';
import { splice, type Splice } from '../html/markup.ts';
import { parseStyles } from '../syntax/parse-styles.ts';
import type { AppBuild } from './app-build.ts';
import { safeName } from './chunk.ts';
import type { HashedFile } from './output-files.ts';
import { publicFile, skipsBasePath, underBasePath } from './public-files.ts';

type StyleBuild = Pick<AppBuild, 'container' | 'report' | 'output'>;

const FOLDER = 'assets';
const NOT_A_PATH = /^(?:[a-z][a-z\d+.-]*:|\/\/|#|$)/i;

/** Each of `app.styles`, as a file of the build or as the URL that it is. */
export async function globalStyles(build: StyleBuild): Promise<(HashedFile | string)[]> {
  const { styles, projectDir, server, assets } = build.container.config;
  const files = new FileTree();
  const results: (HashedFile | string)[] = [];
  for (const style of styles) {
    const file = /^(?:https?:)?\/\//.test(style) ? undefined : locate(style, projectDir, files);
    if (file) results.push(await addStylesheet(file, [], files, build));
    else if (/^(?:https?:)?\/\//.test(style)) results.push(style);
    else if (style.startsWith('/') && assets.length > 0) {
      results.push(server.basePath + style);
      if (server.basePath !== '') await checkPublicStylesheet(style, files, build);
    } else build.report.add(pathNotFound('app.styles', style));
  }
  return results;
}

/** A public file is copied as it is, so its URLs cannot be given the base path. */
async function checkPublicStylesheet(
  style: string,
  files: FileTree,
  { container: { config }, report }: StyleBuild,
): Promise<void> {
  const file = publicFile(style.split('/').filter(Boolean), config, files);
  if (!file) return;
  const source = files.readText(file);
  // Browsers forgive what the parser does not, and nothing else needs this file parsed.
  for (const { url, start } of await findUrls(source, file).catch(() => []))
    if (underBasePath(url, config, files) !== url)
      report.add(placed(styleUrlSkipsBase(url, config.server.basePath), file, source, start));
}

/** A path from a folder, or a path inside an installed package. */
function locate(name: string, folder: string, files: FileTree): string | undefined {
  const [packageName, inside] = splitPackagePath(name);
  const installed = inside && !name.startsWith('.') && new Packages(files).find(packageName, folder);
  return [path.resolve(folder, name), ...(installed ? [path.join(installed, inside)] : [])].find(
    (file) => files.probe(file) === 'file',
  );
}

/** A stylesheet moves, so the files that it names by relative URL move with it. A public file's URL gets the base path. */
async function addStylesheet(
  file: string,
  importers: string[],
  files: FileTree,
  build: StyleBuild,
): Promise<HashedFile> {
  const { container, output, report } = build;
  const { basePath } = container.config.server;
  const source = files.readText(file);
  const add = (original: string, content: string | Uint8Array): HashedFile =>
    output.addHashed(`${FOLDER}/${safeName(path.parse(original).name)}`, path.extname(original), content);
  if (!/url\(|image-set\(|@import/i.test(source)) return add(file, source);

  const targetOf = remember(
    (name: string) =>
      locate(name, path.dirname(file), files) ?? locate(unescapeUrl(name), path.dirname(file), files),
  );
  const addAsset = remember((target: string) => add(target, readBytes(target)));
  const edits: Splice[] = [];
  for (const { url, start, end, isImport } of await findUrls(source, file)) {
    if (url.startsWith('/')) {
      if (underBasePath(url, container.config, files) !== url) edits.push({ start, text: basePath });
      else if (skipsBasePath(url, basePath))
        report.add(placed(styleUrlSkipsBase(url, basePath), file, source, start));
      continue;
    }
    const [, name = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url) ?? [];
    const target = targetOf(name);
    if (!target || target === file || importers.includes(target)) {
      report.add(placed(styleAssetMissing(url), file, source, start));
      continue;
    }
    const moved = isImport
      ? await addStylesheet(target, [...importers, file], files, build)
      : addAsset(target);
    edits.push({ start, end, text: path.posix.basename(moved.path) + suffix });
  }
  return add(file, splice(source, edits));
}

function unescapeUrl(name: string): string {
  return new URLSearchParams(`a=${name.replace(/[+&]/g, encodeURIComponent)}`).get('a') ?? name;
}

async function findUrls(
  source: string,
  file: string,
): Promise<{ url: string; start: number; end: number; isImport: boolean }[]> {
  const { default: valueParser } = await import('postcss-value-parser');
  const found: Awaited<ReturnType<typeof findUrls>> = [];
  parseStyles(source, file).walk((node) => {
    const isImport = node.type === 'atrule' && node.name.toLowerCase() === 'import';
    if (!isImport && !(node.type === 'decl' && /url\(|image-set\(/i.test(node.value))) return;
    const offset = node.source?.start?.offset ?? 0;
    const { nodes } = valueParser(source.slice(offset, node.source?.end?.offset));
    // A plain string is a URL only after @import, and directly inside image-set().
    const strings = new Set(isImport ? nodes : []);
    valueParser.walk(nodes, (part) => {
      const name = part.type === 'function' ? part.value.toLowerCase() : '';
      if (part.type === 'function' && name.endsWith('image-set'))
        for (const inner of part.nodes) strings.add(inner);
      const written =
        part.type === 'function' && name === 'url'
          ? part.nodes[0]
          : part.type === 'string' && strings.has(part)
            ? part
            : undefined;
      if (!written) return true;
      const start = offset + written.sourceIndex + Number(written.type === 'string');
      if (!NOT_A_PATH.test(written.value))
        found.push({ url: written.value, start, end: start + written.value.length, isImport });
      return false;
    });
  });
  return found;
}
