import type CleanCss from 'clean-css';
import type { Options as HtmlOptions } from 'html-minifier-terser';
import { DiagnosticError, messageOf, type Position } from '../../diagnostics/diagnostic.ts';
import { cannotMinify } from '../../diagnostics/element-messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { inlineCss } from '../../html/markup.ts';
import { withImportsInlined } from './inline-imports.ts';

export interface MinifyOptions {
  /** For `terser`. The default is `{ ecma: 2022 }`. */
  terserOptions?: object;
  /** Options for `html-minifier-terser`, which override the defaults. */
  htmlminOptions?: object;
  /** For `clean-css`. */
  cleancssOptions?: object;
  minifySkip?: boolean;
}

const HTML_DEFAULTS = {
  minifyJS: true,
  minifyCSS: true,
  collapseWhitespace: true,
  removeAttributeQuotes: true,
  removeComments: true,
};
const UNDERSTOOD_RULES = /^(?:import|media|supports|font-face|(?:-\w+-)?keyframes|charset|namespace|page)$/i;

/**
 * Minifies a stylesheet, and makes it safe to put between `<style>` tags. `onImport` is called with each file that is
 * inlined.
 */
export function minifyCss(
  source: string,
  file: string,
  options: MinifyOptions,
  onImport?: (file: string) => void,
): Promise<string> {
  return attempt(file, source, async () =>
    inlineCss(options.minifySkip ? source : await shrinkCss(source, file, options, onImport)),
  );
}

async function shrinkCss(
  source: string,
  file: string,
  { cleancssOptions }: MinifyOptions,
  onImport?: (file: string) => void,
): Promise<string> {
  const [{ parse }, { default: Minifier }] = await Promise.all([import('postcss'), import('clean-css')]);
  // With one of these options, the imports are left to clean-css.
  const inlines = !['inline', 'rebase', 'rebaseTo'].some((option) => option in (cleancssOptions ?? {}));
  const root =
    (inlines ? await withImportsInlined(source, file, onImport ?? (() => {})) : undefined) ??
    parse(source, { map: false });
  // clean-css drops or garbles nested rules and newer at-rules. A stylesheet with any loses only its comments and indentation.
  let isNewer = false;
  root.walk((node) => {
    const isNested = node.parent?.type === 'rule' && (node.type === 'rule' || node.type === 'atrule');
    isNewer ||= isNested || (node.type === 'atrule' && !UNDERSTOOD_RULES.test(node.name));
  });
  if (!isNewer) {
    const result = new Minifier({
      ...cleancssOptions,
      returnPromise: false,
    } as CleanCss.OptionsOutput).minify({ [file]: { styles: root.toString() } });
    const {
      styles,
      errors,
      warnings,
      inlinedStylesheets = [],
    } = result as typeof result & { inlinedStylesheets?: string[] };
    if (errors[0]) throw new Error(errors[0]);
    for (const inlined of inlinedStylesheets) onImport?.(inlined);
    if (warnings.length === 0) return styles;
  }
  root.walkComments((comment) => void (comment.text.startsWith('!') || comment.remove()));
  root.walk(
    (node) =>
      void Object.assign(node.raws, {
        before: node.raws.before?.trim(),
        after: '',
        between: node.type === 'decl' ? ':' : '',
      }),
  );
  return root.toString().trim();
}

export function minifyHtml(source: string, file: string, options: MinifyOptions): Promise<string> {
  return attempt(file, source, async () => {
    if (options.minifySkip) return source;
    const given: HtmlOptions = { ...HTML_DEFAULTS, ...options.htmlminOptions };
    // The minifier waits for a promise here, although its types do not say so.
    const ownCss = ((text: string, type?: string) =>
      type ? text : minifyCss(text, file, options)) as unknown as HtmlOptions['minifyCSS'];
    return (await import('html-minifier-terser')).minify(
      source,
      given.minifyCSS === true ? { ...given, minifyCSS: ownCss } : given,
    );
  });
}

export function minifyScript(
  source: string,
  file: string,
  { minifySkip, terserOptions }: MinifyOptions,
): Promise<string> {
  return attempt(file, source, async () =>
    minifySkip
      ? source
      : ((await (await import('terser')).minify(source, { ecma: 2022 as 2020, ...terserOptions })).code ??
        ''),
  );
}

async function attempt(file: string, source: string, minify: () => Promise<string>): Promise<string> {
  try {
    return await minify();
  } catch (error) {
    if (error instanceof DiagnosticError && error.filename !== file) throw error;
    if (error instanceof DiagnosticError)
      throw new DiagnosticError(placed(cannotMinify(error.message.replace(/^.*?: /, '')), file));
    // Terser counts its `col` from 0.
    const {
      line,
      col = -1,
      column = col + 1,
      reason = messageOf(error),
    } = error as Partial<Position> & { col?: number; reason?: string };
    throw new DiagnosticError(
      placed(
        cannotMinify(reason.split('\n', 1)[0] ?? ''),
        file,
        source,
        line && column ? { line, column } : undefined,
      ),
    );
  }
}
