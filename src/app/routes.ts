import type { Route } from '../container/projects/facts.ts';
import type { RunningContainer } from '../container/running-container.ts';
import { noRootComponent } from '../diagnostics/app-messages.ts';
import { DiagnosticError } from '../diagnostics/diagnostic.ts';

/** Where the config names no root, it is `x/app`, or else the project's only component called `app`. */
export function routesWithRoots(container: RunningContainer): Route[] {
  return container.config.routes.map((route) => {
    if (route.rootComponent ?? route.contentTemplate) return route;
    const known = container.knownSpecifiers().filter((specifier) => !specifier.startsWith('lightning/'));
    const apps = known.includes('x/app')
      ? ['x/app']
      : known.filter((specifier) => specifier.endsWith('/app'));
    if (apps.length === 1) return { ...route, rootComponent: apps[0] };
    throw new DiagnosticError(noRootComponent((apps.length > 0 ? apps : known).slice(0, 3)));
  });
}
