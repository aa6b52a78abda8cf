import { addressedPrefixes } from '../app/addressed-modules.ts';
import { ENGINE_SPECIFIERS, SYNTHETIC_SHADOW } from '../app/engine-chunks.ts';
import { globalStyles } from '../app/global-styles.ts';
import { OutputFiles } from '../app/output-files.ts';
import { pageTemplate } from '../app/page-template.ts';
import { underBasePath } from '../app/public-files.ts';
import { appRoutes } from '../app/routes.ts';
import { bootstrapSpecifier } from '../container/built-in-services.ts';
import { importsFor } from '../container/requests.ts';
import type { RunningContainer } from '../container/running-container.ts';
import { Report } from '../diagnostics/report.ts';
import { globMatcher } from '../globs/globs.ts';
import { urlOf } from '../files/paths.ts';
import { startTag } from '../html/markup.ts';
import type { Pivot } from '../service/contract.ts';
import type { Made } from './live-files.ts';
import { CLIENT_PATH, type ModuleService } from './module-service.ts';

/** The server puts its state here as it sends the page. */
export const STATE_HERE = 'quayside-state-here';

const script = (src: string, state?: string): string =>
  `${startTag('script', { type: 'module', src, 'data-quayside': state })}</script>`;

/** For when there is no page to show. The script shows the errors, and reloads once they are mended. */
export function emptyPage(basePath: string): string {
  return `<!doctype html><meta charset="utf-8"><title>Quayside</title>${script(basePath + CLIENT_PATH, STATE_HERE)}`;
}

export async function devPage(
  routeIndex: number,
  pivot: Pivot,
  container: RunningContainer,
  modules: ModuleService,
): Promise<Made> {
  const { config } = container;
  const { basePath } = config.server;
  const report = new Report();
  const route = appRoutes(container, report)[routeIndex];
  const output = new OutputFiles(report);
  const styles = await globalStyles({ container, report, output });
  const render = route && pageTemplate(route, true, config, report);
  if (!route || !render || report.failed) return { diagnostics: report.list(), imports: [] };

  const named = modulesByName(container, pivot, modules);
  const prefixes = addressedPrefixes(container);
  const addressed =
    prefixes.length > 0
      ? Object.entries(importsFor(container, pivot)).filter(([key]) => prefixes.includes(key))
      : [];
  const externals = config.externals.flatMap(({ specifier, url }) =>
    url ? [[specifier, underBasePath(url, config)] as const] : [],
  );
  const imports: Record<string, string> = { ...named, ...Object.fromEntries([...addressed, ...externals]) };
  const starts =
    route.components.length === 0
      ? []
      : [
          ...(route.syntheticShadow ? [imports[SYNTHETIC_SHADOW] ?? ''] : []),
          modules.urlOf(`\0${bootstrapSpecifier(route.components)}`, pivot),
        ];
  const body = render({
    locale: pivot['locale'] ?? 'en',
    importMap: { imports, scopes: {}, integrity: {} },
    early: [script(basePath + CLIENT_PATH, STATE_HERE)],
    late: [
      ...styles.map((style) =>
        startTag('link', {
          rel: 'stylesheet',
          href: typeof style === 'string' ? style : urlOf(basePath, style.path),
        }),
      ),
      ...starts.map((url) => script(url)),
    ],
  });
  return {
    body,
    diagnostics: report.list(),
    imports: [...starts, ...Object.values(named)],
    assets: output.files,
  };
}

/** What a build lets the page import by specifier: the engine, and each module that is given a chunk. */
function modulesByName(
  container: RunningContainer,
  pivot: Pivot,
  modules: ModuleService,
): Record<string, string> {
  const { bundle, preloadModules } = container.config;
  const { resolver } = container.inspect();
  const bundled =
    bundle.length > 0
      ? container.knownSpecifiers().filter(globMatcher(bundle.map(({ descriptor }) => descriptor)))
      : [];
  const found = [...ENGINE_SPECIFIERS, ...preloadModules, ...bundled].flatMap((specifier) => {
    const file = resolver.resolve(specifier, undefined);
    return file ? [[specifier, modules.urlOf(file, pivot)] as const] : [];
  });
  return Object.fromEntries(found);
}
