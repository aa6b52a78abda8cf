import path from 'node:path';
import type { CacheStore } from '../../cache/cache-store.ts';
import { Report } from '../../diagnostics/report.ts';
import { readListener } from '../../files/reads.ts';
import { sourceKindOf, withoutScopedQuery } from '../../lwc/source-kind.ts';
import { isBareSpecifier } from '../modules/inline-rules.ts';
import type { Module } from '../modules/module.ts';
import { Modules, type ModulesSetup } from '../modules/modules.ts';
import type { Sources } from '../modules/sources.ts';
import type { CompileOptions } from '../options.ts';
import { EmittedFiles } from './emitted-files.ts';

/** What one bundling has learnt of its modules. */
export class ModuleNotes {
  /** The bare specifiers that have led to each module. */
  readonly specifiers = new Map<string, Set<string>>();
  /** Modules that went through the LWC compilers. */
  readonly compiled = new Set<string>();
  /** Modules in whose code a place is no place in the file. */
  readonly rewritten = new Set<string>();
  /** Modules whose fault is reported, and that a stand-in has replaced. */
  readonly broken = new Set<string>();
  /** Dynamic imports that go through the loader module, which a bundler takes for ordinary calls. */
  readonly loaderRequests = new Set<string>();
  readonly emitted = new EmittedFiles();
  /** Set once something has been read in a way that a later build cannot check. */
  hasUnseenInput = false;

  add({ id, job, isRewritten, loaderRequests = [] }: Module): void {
    if (job) this.compiled.add(id);
    if (isRewritten) this.rewritten.add(id);
    for (const request of loaderRequests) this.loaderRequests.add(request);
  }

  addSpecifier(id: string, specifier: string): void {
    if (isBareSpecifier(specifier))
      this.specifiers.set(id, (this.specifiers.get(id) ?? new Set<string>()).add(specifier));
  }

  /** Whether a module was compiled as a template or as a stylesheet. */
  readonly isMarkup = (id: string): boolean =>
    this.compiled.has(id) && sourceKindOf(withoutScopedQuery(id)) !== 'script';
}

/** One bundling. Only the functions that put a bundling together take all of it. */
export interface Run {
  options: CompileOptions;
  report: Report;
  modules: Modules;
  sources: Sources;
  notes: ModuleNotes;
  cache: CacheStore | undefined;
}

/** A bundling with a step for modules of its own, so that it knows exactly what it has read. */
export function newRun(options: CompileOptions, setup: ModulesSetup, report = new Report()): Run {
  const modules = new Modules(options, report, setup);
  return { options, report, modules, sources: modules.sources, notes: new ModuleNotes(), cache: setup.cache };
}

/** What a plugin has said that it read is an input of the run. */
export function noteWatchFiles(files: string[], { cache, sources }: Pick<Run, 'cache' | 'sources'>): void {
  for (const file of cache || readListener() ? files : []) {
    readListener()?.('content', path.resolve(file));
    sources.files.noteBytes(path.resolve(file));
  }
}
