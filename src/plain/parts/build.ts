import fs from 'node:fs/promises';
import path from 'node:path';
import * as v from 'valibot';
import { checkOptions, nonEmptyText, REFUSING_UNKNOWN } from '../../diagnostics/check-options.ts';
import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { wouldOverwrite } from '../../diagnostics/element-messages.ts';
import { invalidOption } from '../../diagnostics/messages.ts';
import { FileTree } from '../../files/file-tree.ts';
import { updateFolder } from '../../output/output-folder.ts';
import { startTag } from '../../html/markup.ts';
import { mergeInto } from './merge.ts';
import { minifyCss, minifyHtml, type MinifyOptions, minifyScript } from './minify.ts';

export interface PartsOptions extends MinifyOptions {
  cssPath?: string;
  /** The URL of a stylesheet, which the markup gets a `<link>` to. */
  cssLinkHref?: string;
  htmlPath?: string;
  jsPath?: string;
  /** The placeholder in the script that is replaced with the markup. */
  jsReplacement?: string | RegExp | false | null;
}

/** A part that was not given has no path, and its getter gives nothing. */
export interface PartsResult {
  cssPath: string | undefined;
  htmlPath: string | undefined;
  jsPath: string | undefined;
  getCss: () => Promise<string | undefined>;
  getHtml: () => Promise<string | undefined>;
  getJs: () => Promise<string | undefined>;
}

const text = v.optional(nonEmptyText);
const anyObject = v.optional(v.looseObject({}));
export const minifyEntries = {
  terserOptions: anyObject,
  htmlminOptions: anyObject,
  cleancssOptions: anyObject,
  minifySkip: v.optional(v.boolean()),
};
const schema = v.object({
  outputDir: nonEmptyText,
  cssPath: text,
  cssLinkHref: v.optional(v.string()),
  htmlPath: text,
  jsPath: text,
  jsReplacement: v.nullish(v.union([v.string(), v.instance(RegExp), v.literal(false)])),
  ...minifyEntries,
});

/** Minifies an element's stylesheet, markup and script, merges each into the next, and writes them under their own names. */
export async function build(outputDir: string, options: PartsOptions = {}): Promise<PartsResult> {
  checkOptions(schema, { outputDir, ...options }, REFUSING_UNKNOWN);
  const [cssFile, htmlFile, jsFile] = [options.cssPath, options.htmlPath, options.jsPath].map(
    (file) => file && path.resolve(file),
  );
  const { cssLinkHref, jsReplacement } = options;
  if (!cssFile && !htmlFile && !jsFile)
    throw new DiagnosticError(invalidOption('options', 'it needs cssPath, htmlPath or jsPath'));
  if (jsReplacement && !jsFile) throw new DiagnosticError(invalidOption('jsReplacement', 'it needs jsPath'));

  const files = new FileTree();
  const imported = new Set<string>();
  const css =
    cssFile &&
    (await minifyCss(files.readText(cssFile), cssFile, options, (file) =>
      imported.add(files.realPath(file)),
    ));
  const link = cssLinkHref ? startTag('link', { href: cssLinkHref, rel: 'stylesheet' }) : '';
  // The inlined stylesheet has the same text as the written file, so one CSP hash allows both.
  const markup =
    link +
    (css === undefined ? '' : `<style>${css}</style>`) +
    (htmlFile ? await minifyHtml(files.readAsWritten(htmlFile), htmlFile, options) : '');
  const script = jsFile && files.readText(jsFile);
  const isMerged = jsReplacement && (cssFile || htmlFile || link);
  const js =
    jsFile &&
    (await minifyScript(
      isMerged ? mergeInto(script ?? '', jsFile, jsReplacement, markup) : (script ?? ''),
      jsFile,
      options,
    ));

  const folder = path.resolve(outputDir);
  const output = new Map<string, string>();
  const [cssPath, htmlPath, jsPath] = [
    [cssFile, css],
    [htmlFile, markup],
    [jsFile, js],
  ].map(([source, content = '']) => {
    if (!source) return undefined;
    const target = files.realPath(path.join(folder, path.basename(source)));
    if (target === files.realPath(source) || imported.has(target))
      throw new DiagnosticError({ ...wouldOverwrite(true), filename: target });
    output.set(path.basename(source), content);
    return path.join(folder, path.basename(source));
  });
  updateFolder(folder, output);
  const reader = (file: string | undefined) => async (): Promise<string | undefined> =>
    file && fs.readFile(file, 'utf8');
  return {
    cssPath,
    htmlPath,
    jsPath,
    getCss: reader(cssPath),
    getHtml: reader(htmlPath),
    getJs: reader(jsPath),
  };
}
