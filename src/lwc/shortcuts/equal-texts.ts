import path from 'node:path';
import { implicitStylesOf } from './implicit-styles.ts';
import type { Transformed, TransformJob, TransformSettings } from '../transform/job.ts';
import { loadCompiler } from '../transform/official.ts';

interface ScopeTokens {
  scopeToken: string;
  legacyScopeToken: string;
}

interface TemplateCompiler {
  generateScopeTokens?: (file: string, namespace: string, name: string) => ScopeTokens;
}

/** Compiles equal templates and stylesheets once. Icon sets and design systems repeat most of theirs. */
export class EqualTexts {
  readonly #known = new Map<string, { job: TransformJob; result: Transformed }>();

  keep(job: TransformJob, result: Transformed): Transformed {
    // A diagnostic names its file, so a text that has one is compiled again for each file.
    if (job.kind !== 'script' && result.diagnostics.length === 0)
      this.#known.set(job.source, { job, result });
    return result;
  }

  async recall(job: TransformJob, settings: TransformSettings): Promise<Transformed | undefined> {
    const known = job.mayRecall ? this.#known.get(job.source) : undefined;
    if (
      known?.result.code === undefined ||
      known.job.kind !== job.kind ||
      known.job.scoped !== job.scoped ||
      known.job.apiVersion !== job.apiVersion
    )
      return undefined;
    if (job.kind === 'style') return known.result;

    const { generateScopeTokens } = (await loadCompiler(settings.compilers.template)) as TemplateCompiler;
    if (!generateScopeTokens) return undefined;
    const tokensOf = ({ file, namespace, name }: TransformJob): ScopeTokens =>
      generateScopeTokens(file, namespace, name);
    const code = renameTemplate(
      known.result.code,
      path.parse(job.file).name,
      tokensOf(known.job),
      tokensOf(job),
    );
    return code === undefined ? undefined : { ...known.result, code };
  }
}

/** A compiled template depends on its file in two places: its implicit imports, and its scope tokens. */
function renameTemplate(code: string, stem: string, from: ScopeTokens, to: ScopeTokens): string | undefined {
  const styles = implicitStylesOf(code);
  const tail = code.lastIndexOf('\nexport default registerTemplate(tmpl);');
  if (styles.length !== 2 || tail === -1) return undefined;

  const imports = styles.map(({ binding }) => {
    const extension = binding.includes('Scoped') ? '.scoped.css?scoped=true' : '.css';
    return `import ${binding} from ${JSON.stringify(`./${stem}${extension}`)};\n`;
  });
  const body = code.slice(styles.map(({ statement }) => statement).join('').length, tail);
  const registration = code
    .slice(tail)
    // In API version 58, the legacy token is the only one.
    .replace(/(?<=^tmpl\.(?:stylesheet|legacyStylesheet)Token = ).*(?=;$)/gm, (token) =>
      JSON.stringify(token === JSON.stringify(from.legacyScopeToken) ? to.legacyScopeToken : to.scopeToken),
    );
  return imports.join('') + body + registration;
}
