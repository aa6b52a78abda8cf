import path from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { withoutExtension } from '../../files/paths.ts';
import { metaApiVersions } from '../../lwc/api-version.ts';
import { SCOPED_QUERY, type SourceKind, sourceKindOf, withoutScopedQuery } from '../../lwc/source-kind.ts';
import { implicitStylesOf, withoutImplicitStyle } from '../../lwc/transform/implicit-styles.ts';
import type { Transformed, TransformJob } from '../../lwc/transform/job.ts';
import { withUniqueNames } from '../../lwc/transform/unique-names.ts';
import { movedBack } from '../../syntax/source-map.ts';
import type { Compilation } from '../compilation.ts';
import { standInFor } from '../stand-in.ts';
import { checkCompanions, checkOrdinary } from './check-sources.ts';
import type { HiddenBodies } from './hidden-bodies.ts';
import type { OutsideReach } from './hooks.ts';
import { ABSENT_MODULE } from './sources.ts';

const COMPANIONS = [
  ['.html', 'template'],
  ['.css', 'style'],
  ['.scoped.css', 'style'],
] as const;

/** Sends component scripts, templates and stylesheets through the LWC compilers. */
export function lwcTransform(
  compilation: Compilation,
  outside: OutsideReach,
  bodies: HiddenBodies | undefined,
): Plugin {
  const { files, resolver, transformer, report, isIncluded } = compilation;

  const metaVersions = compilation.options.lwcOptions.apiVersionFromMeta ? metaApiVersions(files) : undefined;

  function apiVersionIn(folder: string): number | undefined {
    try {
      return metaVersions?.(folder);
    } catch (error) {
      report.addThrown(error);
      return undefined;
    }
  }

  const jobFor = (file: string, kind: SourceKind, source: string, scoped: boolean): TransformJob => ({
    ...resolver.componentNameOf(file),
    kind,
    file,
    filename: files.nameOf(file),
    source,
    scoped,
    apiVersion: apiVersionIn(path.dirname(file)),
  });

  /** Rollup would only ask for a template once its script is done, and for the styles after that. */
  function startCompanions(script: string): void {
    for (const [extension, kind] of COMPANIONS) {
      const file = withoutExtension(script) + extension;
      const source = files.kindOf(file) === 'file' && isIncluded(file) ? files.peekText(file) : undefined;
      const job = source === undefined ? undefined : jobFor(file, kind, source, extension === '.scoped.css');
      if (job) transformer.startEarly(job, bodies?.canWaitFor(job) ?? false);
    }
  }

  /** A class that extends an import is first taken for a component, as most are. */
  async function transformKnowingParents(job: TransformJob): Promise<Transformed> {
    const first = await transformer.transform(job);
    const plainImports = first.parents ? await compilation.plainImports(first.parents, job.file) : [];
    return plainImports.length > 0 ? transformer.transform({ ...job, plainImports }) : first;
  }

  async function withoutMissingStyles(context: PluginContext, compiled: string, id: string): Promise<string> {
    let code = compiled;
    for (const style of implicitStylesOf(compiled)) {
      // A plugin may supply a stylesheet that is not on the disk, say from a Sass file.
      const exists = outside.resolves(style.specifier)
        ? (await context.resolve(style.specifier, id))?.id !== ABSENT_MODULE
        : files.kindOf(path.join(path.dirname(id), withoutScopedQuery(style.specifier))) === 'file';
      if (!exists) code = withoutImplicitStyle(code, style);
    }
    return code;
  }

  /** A template's own stylesheet that imports nothing need not be a module. That is a third of most projects' modules. */
  function withStylesFolded(stub: string, compiled: string, template: string, hidden: HiddenBodies): string {
    return implicitStylesOf(compiled).reduce((code, { statement, binding, specifier }) => {
      const id = path.join(path.dirname(template), specifier);
      const file = withoutScopedQuery(id);
      const isOwn =
        code.includes(statement.trim()) &&
        !outside.resolves(specifier) &&
        !outside.loadsOrTransforms(id) &&
        isIncluded(file);
      const source = isOwn ? files.peekText(file) : undefined;
      const job = source === undefined ? undefined : jobFor(file, 'style', source, id !== file);
      return job && hidden.canWaitFor(job)
        ? code.replace(statement.trim(), () => `const ${binding} = ${hidden.hideLater(job)};`)
        : code;
    }, stub);
  }

  return {
    name: 'quayside:lwc',

    async transform(source, id) {
      const file = withoutScopedQuery(id);
      const kind = id.includes('\0') || compilation.broken.has(id) ? undefined : sourceKindOf(file);
      if (!kind || !isIncluded(file) || this.getModuleInfo(id)?.meta['quayside']?.plain) return null;
      const isVirtual = !path.isAbsolute(file);
      if (!isVirtual && !resolver.ownership.ownerOf(file)) {
        if (kind === 'script') checkOrdinary(compilation, source, id);
        // In an ordinary package, a template or stylesheet belongs to whichever plugin took it on.
        if (kind === 'script' || source !== compilation.sourceOf(id)) return null;
      }
      if (!isVirtual) checkCompanions(compilation, file, compilation.sourceOf(id) ?? source);

      const job = jobFor(
        isVirtual ? path.join(compilation.baseDir, file) : file,
        kind,
        source,
        id.endsWith(SCOPED_QUERY),
      );
      if (bodies?.canWaitFor(job)) {
        compilation.compiled.set(id, { isChanged: true });
        return { code: `export default ${bodies.hideLater(job)};`, map: { mappings: '' } };
      }
      if (kind === 'script' && !isVirtual && !compilation.setup.isOneFile) startCompanions(file);
      const { code, map, diagnostics, constantLike } = await transformKnowingParents(job);
      const typesMap = compilation.stripped.get(id);
      report.add(
        ...diagnostics.map((each) =>
          typesMap ? movedBack(each, typesMap, compilation.sourceOf(id) ?? '') : each,
        ),
      );
      if (code === undefined) return standInFor(id, compilation);
      compilation.compiled.set(id, { isChanged: map !== undefined, constantLike });
      if (!map) return null;
      const complete = kind === 'template' ? await withoutMissingStyles(this, code, id) : code;
      if (!bodies || kind === 'script')
        return { code: withUniqueNames(complete, job, compilation.options.compilerOptions), map };
      return { code: withStylesFolded(bodies.hide(job, complete), code, file, bodies), map };
    },

    // Ending the threads now frees their memory before Rollup renders.
    buildEnd: () => (bodies ? undefined : transformer.close()),
  };
}
