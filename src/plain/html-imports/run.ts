import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticError, messageOf } from '../../diagnostics/diagnostic.ts';
import { pluginNotLoaded } from '../../diagnostics/messages.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { FileTree } from '../../files/file-tree.ts';
import { defaultExportOf } from '../../text/json.ts';
import { loadTree } from './load.ts';
import { type HtmlImportsOptions, type PluginKind, type PluginOption, resolveOptions } from './options.ts';
import { generateFiles, page, writeFiles } from './output.ts';
import { parseTree } from './parse.ts';
import { http, registerLocal } from './protocols.ts';
import { CompilerState } from './state.ts';
import { csp, skate, styleExtract, styleInject, trim } from './transforms.ts';

export const PHASES = {
  LOAD: 'load',
  PARSE: 'parse',
  TRANSFORM: 'transform',
  GENERATE: 'generate',
  WRITE: 'write',
  SOURCES: 'sources',
} as const;

type Step = (subject: unknown, done: (error?: unknown) => void) => unknown;
type Plugin = (state: CompilerState, conf: object) => Step | PluginOption[] | undefined;

const phase = (work: (state: CompilerState) => unknown) => () => work;
const BUILT_IN: Record<PluginKind, Record<string, PluginOption>> = {
  plugins: {
    load: phase(async (state) => {
      registerLocal(state.registry);
      await runAll('protocols', state.options.protocols ?? [], state);
      await loadTree(state);
    }),
    parse: phase(parseTree),
    sources: () => [PHASES.LOAD, PHASES.PARSE],
    // The policy holds hashes of the styles, so it is made after every transform that may change them.
    transform: phase((state) =>
      runAll(
        'transforms',
        withHooks('transforms', [], state).toSorted((a, b) => Number(a === 'csp') - Number(b === 'csp')),
        state,
      ),
    ),
    generate: phase((state) => {
      generateFiles(state);
      return runAll('generators', state.options.generators ?? [], state);
    }),
    write: phase(writeFiles),
  },
  transforms: { trim, csp, skate, 'style-extract': styleExtract, 'style-inject': styleInject },
  generators: { page },
  // These two are always on.
  protocols: { http, https: http, file: () => undefined, npm: () => undefined },
};
const PACKAGE_PREFIXES = {
  plugins: 'trucks-plugin-',
  transforms: 'trucks-transform-',
  generators: 'trucks-generator-',
  protocols: 'trucks-resolver-',
};

export async function run(options: HtmlImportsOptions): Promise<CompilerState> {
  const state = new CompilerState(resolveOptions(options));
  for (const file of [options.rc ?? []].flat())
    state.sources.add(pathToFileURL(new FileTree().realPath(path.resolve(options.base ?? '', file))).href);
  await runAll(
    'plugins',
    withHooks('plugins', [PHASES.SOURCES, PHASES.TRANSFORM, PHASES.GENERATE, PHASES.WRITE], state),
    state,
  );
  return state;
}

function withHooks(
  kind: 'plugins' | 'transforms',
  usual: PluginOption[],
  { options }: CompilerState,
): PluginOption[] {
  return [...(options.before?.[kind] ?? []), ...(options[kind] ?? usual), ...(options.after?.[kind] ?? [])];
}

async function runAll(kind: PluginKind, list: readonly PluginOption[], state: CompilerState): Promise<void> {
  for (const option of list) {
    const { plugin, id } = find(kind, option, state);
    const step = plugin(state, state.options.conf?.[kind]?.[id] ?? {});
    if (Array.isArray(step)) await runAll(kind, step, state);
    else if (step) {
      await new Promise<void>((resolve, reject) => {
        const result = step(kind === 'protocols' ? state.registry : state, (error) =>
          error ? reject(error) : resolve(),
        );
        // A step that takes no callback is done when it returns, or when its promise settles.
        Promise.resolve(result).then(() => step.length < 2 && resolve(), reject);
      });
    }
  }
}

function find(kind: PluginKind, option: PluginOption, state: CompilerState): { plugin: Plugin; id: string } {
  if (typeof option === 'function')
    return { plugin: option as Plugin, id: (option as { id?: string }).id ?? option.name };
  if (typeof option === 'object') {
    const found = find(kind, option.plugin, state);
    return { ...found, id: option.id ?? found.id };
  }
  const builtIn = Object.hasOwn(BUILT_IN[kind], option) ? BUILT_IN[kind][option] : undefined;
  if (builtIn) return { plugin: builtIn as Plugin, id: option };
  try {
    const loaded: unknown = createRequire(path.join(state.options.base, 'index.js'))(
      path.isAbsolute(option) ? option : PACKAGE_PREFIXES[kind] + option,
    );
    return find(kind, defaultExportOf(loaded) as PluginOption, state);
  } catch (error) {
    const known = Object.keys(BUILT_IN[kind]).filter((name) => name !== 'skate');
    throw new DiagnosticError({
      ...pluginNotLoaded(option, messageOf(error).split('\n', 1)[0] ?? ''),
      hint: didYouMean(option, known) ?? `Install it, or name one of ${known.join(', ')}.`,
    });
  }
}
