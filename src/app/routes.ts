import type { Route } from '../container/projects/facts.ts';
import type { RunningContainer } from '../container/running-container.ts';
import { noRootComponent } from '../diagnostics/app-messages.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';
import type { Report } from '../diagnostics/report.ts';
import { once } from '../memo/remember.ts';
import { writtenImports } from '../lwc/written-imports.ts';
import { type FilledTemplate, fillTokens } from './template-tokens.ts';

/** A route with its template read. */
export interface AppRoute extends Route, FilledTemplate {
  /** The components that the page starts, the root first. */
  components: string[];
}

export function appRoutes(container: RunningContainer, report: Report): AppRoute[] {
  const known = once(() => container.knownSpecifiers());
  return container.config.routes.map((given) => {
    const route =
      (given.rootComponent ?? given.contentTemplate)
        ? given
        : { ...given, rootComponent: usualRoot(known()) };
    const filled = fillTokens(route, container.config, report);
    const tags = route.startsTags
      ? writtenImports(filled.html, 'template').map(({ specifier }) => specifier)
      : [];
    const others = tags.filter(
      (specifier) => specifier !== route.rootComponent && known().includes(specifier),
    );
    return { ...route, ...filled, components: [...new Set([route.rootComponent ?? [], others].flat())] };
  });
}

/** `x/app`, or else the project's only component called `app`. */
function usualRoot(specifiers: string[]): string {
  const known = specifiers.filter((specifier) => !specifier.startsWith('lightning/'));
  const apps = known.includes('x/app') ? ['x/app'] : known.filter((specifier) => specifier.endsWith('/app'));
  if (apps[0] && apps.length === 1) return apps[0];
  throw new DiagnosticError(noRootComponent((apps.length > 0 ? apps : known).slice(0, 3)));
}
