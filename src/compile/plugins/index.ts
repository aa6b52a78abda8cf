import type { Plugin } from 'rollup';
import type { Compilation } from '../compilation.ts';
import { barrels } from './barrels.ts';
import { checkExports } from './check-exports.ts';
import { checkSyntax } from './check-syntax.ts';
import { CommonJs } from './commonjs.ts';
import { decorators } from './decorators.ts';
import { define } from './define.ts';
import { dynamicLoader } from './dynamic-loader.ts';
import type { HiddenBodies } from './hidden-bodies.ts';
import { reachOf } from './hooks.ts';
import { importAttributes } from './import-attributes.ts';
import { imports } from './imports.ts';
import { json } from './json.ts';
import { keepGoing } from './keep-going.ts';
import { lowerSyntax } from './lower-syntax.ts';
import { lwcTransform } from './lwc-transform.ts';
import { minify } from './minify.ts';
import { nodeGlobals } from './node-globals.ts';
import { nodeResolve } from './node-resolve.ts';
import { oxcRuntime } from './oxc-runtime.ts';
import { inlinePrimitives, providedModules } from './provided-modules.ts';
import { sources } from './sources.ts';
import { typescript } from './typescript.ts';

/** Every plugin of a run, in order. */
export async function pluginsFor(
  compilation: Compilation,
  outside: Plugin[],
  bodies: HiddenBodies | undefined,
): Promise<Plugin[]> {
  const commonJs = new CommonJs(compilation);
  const reach = reachOf(outside);
  const providesData = !compilation.setup.provided.isEmpty;
  const plugins = [
    bodies?.plugin(),
    imports(compilation, commonJs, reach.resolves),
    commonJs.resolver(),
    ...outside.map((plugin) => keepGoing(plugin, compilation)),
    providesData && providedModules(compilation),
    sources(compilation),
    typescript(compilation),
    decorators(compilation),
    lwcTransform(compilation, reach, bodies),
    providesData && inlinePrimitives(compilation, reach.resolves),
    dynamicLoader(compilation),
    define(compilation),
    nodeGlobals(compilation),
    json(compilation),
    keepGoing(commonJs.transformer(), compilation),
    checkSyntax(compilation),
    oxcRuntime(),
    await lowerSyntax(compilation),
    nodeResolve(compilation),
    barrels(),
    importAttributes(compilation),
    checkExports(compilation),
    compilation.options.minifier && minify(compilation.options, compilation.setup.cache),
  ];
  return plugins.filter((plugin) => plugin !== undefined && plugin !== false);
}
