import path from 'node:path';
import * as v from 'valibot';
import { notSupported } from '../../diagnostics/app-messages.ts';
import { checkOptions, recordOf, textRecord } from '../../diagnostics/check-options.ts';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { placed } from '../../diagnostics/place.ts';
import type { Report } from '../../diagnostics/report.ts';
import type { FileTree } from '../../files/file-tree.ts';
import { literalPattern } from '../../globs/globs.ts';
import { isObject, parseJson } from '../../text/json.ts';
import { moduleRecordSchema } from '../../lwc/options.ts';
import { placedAtKey } from '../config/config-file.ts';
import { configSchema } from '../config/config-schema.ts';
import { noFacts, type ProjectFacts, type Route } from './facts.ts';

const text = v.optional(v.string());
const server = configSchema.entries.server.wrapped.entries;
const locale = configSchema.entries.defaultLocale;

const routeSchema = v.object({
  id: text,
  path: v.string(),
  rootComponent: text,
  layoutTemplate: text,
  contentTemplate: text,
  properties: v.optional(
    recordOf(() => true, 'anything'),
    {},
  ),
  bootstrap: v.optional(v.object({ syntheticShadow: v.optional(v.boolean(), false) }), {}),
});

const lwrSchema = v.object({
  $schema: text,
  rootDir: text,
  layoutsDir: v.optional(v.string(), '$rootDir/src/layouts'),
  contentDir: v.optional(v.string(), '$rootDir/src/content'),
  basePath: server.basePath,
  port: server.port,
  lwc: v.optional(v.object({ modules: v.optional(v.array(moduleRecordSchema)) }), {}),
  routes: v.optional(v.array(routeSchema), []),
  assets: v.optional(
    v.union([v.string(), v.array(v.object({ alias: text, dir: text, file: text, urlPath: v.string() }))]),
  ),
  bundleConfig: v.optional(
    v.object({ exclude: v.optional(v.array(v.string()), []), external: v.optional(textRecord) }),
    {},
  ),
  i18n: v.optional(
    v.object({ defaultLocale: locale, locales: v.optional(v.array(v.object({ id: locale.wrapped }))) }),
    {},
  ),
  moduleProviders: v.optional(v.array(v.union([v.string(), v.looseTuple([v.string()])])), []),
});

const PARAMETER = /\/?[^/]*[:*(].*/s;

// What these do, Quayside does by itself.
const KNOWN_PROVIDERS =
  /^@lwrjs\/(?:app-service\/moduleProvider|(?:lwc|npm|label)-module-provider|module-registry\/externals-module-provider)$/;

/** Reads the `lwr.config.json` of a Lightning Web Runtime project. */
export function readLwrProject(
  projectDir: string,
  files: FileTree,
  report: Report,
): ProjectFacts | undefined {
  const file = path.join(projectDir, 'lwr.config.json');
  if (!files.probe(file)) return undefined;
  const place = (diagnostic: Diagnostic, key: string): Diagnostic =>
    placedAtKey(diagnostic, key, file, files);
  const skip = (key: string, what: string, consequence: string): void =>
    report.add(place(notSupported(what, consequence), key));
  const { options: lwr, warnings } = checkOptions(lwrSchema, parseJson(files.readText(file), file), {
    unknown: (key, hint) =>
      notSupported(`"${key}" in lwr.config.json`, hint ?? 'The build goes on without it.'),
    place,
  });
  report.add(...warnings);

  const rootDir = path.resolve(projectDir, lwr.rootDir ?? '');
  const assetList = Array.isArray(lwr.assets)
    ? lwr.assets
    : [{ alias: 'assetsDir', dir: lwr.assets ?? '$rootDir/src/assets', urlPath: '/public/assets' }];
  const folders = new Map([
    ...assetList.map(({ alias = '', dir }) => [alias, dir] as const),
    ['rootDir', '.'],
    ['layoutsDir', lwr.layoutsDir],
    ['contentDir', lwr.contentDir],
  ]);
  const expand = (written: string): string =>
    written.replace(/^\$(\w+)/, (token, name: string) => folders.get(name) ?? token);
  const locate = (written: string): string => path.resolve(rootDir, expand(expand(written)));

  const facts = noFacts();
  const defaultModules = files.probe(locate('src/modules')) ? [{ dir: 'src/modules' }] : [];
  facts.modules = (lwr.lwc.modules ?? defaultModules).map((record) =>
    'dir' in record
      ? { ...record, dir: locate(record.dir) }
      : 'path' in record
        ? { ...record, path: locate(record.path) }
        : record,
  );
  facts.assets = assetList
    .map((asset) => ({
      source: locate(('file' in asset ? asset.file : undefined) ?? asset.dir ?? ''),
      urlPath: asset.urlPath,
      alias: asset.alias,
    }))
    .filter(({ source }) => {
      if (lwr.assets !== undefined && !files.probe(source))
        skip('assets', `An asset that does not exist, ${source},`, 'It is left out.');
      return files.probe(source);
    });

  for (const [provider, options] of lwr.moduleProviders.map((entry) => [entry].flat())) {
    const name = String(provider);
    if (!KNOWN_PROVIDERS.test(name))
      skip('moduleProviders', `The module provider "${name}"`, 'Write it as a service.');
    const dirs =
      isObject(options) && Array.isArray(options['labelDirs']) ? (options['labelDirs'] as unknown[]) : [];
    facts.labelDirs.push(...dirs.map((entry) => locate(String(isObject(entry) ? entry['dir'] : entry))));
  }

  // A route with a parameter gets the page at its fixed part only if no plain route wants it.
  for (const written of lwr.routes.toSorted(
    (a, b) => Number(PARAMETER.test(a.path)) - Number(PARAMETER.test(b.path)),
  )) {
    const warn = (what: string, consequence: string): void => {
      const source = files.readText(file);
      const offset = source.search(
        new RegExp(`"path"\\s*:\\s*${literalPattern(JSON.stringify(written.path))}`),
      );
      report.add(
        placed(
          notSupported(`${what} in the route "${written.path}"`, consequence),
          file,
          source,
          Math.max(offset, 0),
        ),
      );
    };
    const route = readRoute(written, locate, warn);
    if (!route) continue;
    if (facts.routes.some((other) => other.path === route.path)) {
      warn(
        `A second page at "${route.path}"`,
        'The route is left out. Give it a fixed path of its own, or route in the browser.',
      );
      continue;
    }
    if (PARAMETER.test(written.path))
      warn(
        'A path parameter',
        `The page is written at "${route.path}". Have the host send the paths under it there.`,
      );
    facts.routes.push(route);
  }
  facts.config = {
    server: { basePath: lwr.basePath, port: lwr.port },
    defaultLocale: lwr.i18n.defaultLocale,
    locales: lwr.i18n.locales?.map(({ id }) => id),
    externals: lwr.bundleConfig.external,
    compilerConfig: { inlineConfig: [{ descriptor: '**', exclude: lwr.bundleConfig.exclude }] },
  };
  return facts;
}

function readRoute(
  written: v.InferOutput<typeof routeSchema>,
  locate: (written: string) => string,
  skip: (what: string, consequence: string) => void,
): Route | undefined {
  const templateAt = (file: string | undefined, consequence: string): string | undefined => {
    if (file === undefined || /\.html?$/.test(file)) return file && locate(file);
    skip(`The template "${file}"`, `Only HTML templates are read. ${consequence}`);
    return undefined;
  };
  const { rootComponent, properties } = written;
  const contentTemplate = templateAt(written.contentTemplate, 'The page goes without this content.');
  if (!rootComponent && !contentTemplate) {
    skip('A page with no root component and no HTML content', 'The route is left out.');
    return undefined;
  }
  const fixedPart = written.path.replace(PARAMETER, '');
  return {
    path: `/${fixedPart.split('/').filter(Boolean).join('/')}`,
    rootComponent,
    template: templateAt(written.layoutTemplate, 'The page gets the default layout.'),
    contentTemplate,
    properties,
    syntheticShadow: written.bootstrap.syntheticShadow,
    startsTags: true,
  };
}
