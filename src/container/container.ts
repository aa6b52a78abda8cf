import { type Diagnostic, throwErrors } from '../diagnostics/diagnostic.ts';
import { Report } from '../diagnostics/report.ts';
import type { Pivot, RequestOutput } from '../service/contract.ts';
import type { Config } from './config/config-types.ts';
import { answerUrl } from './requests.ts';
import { RunningContainer } from './running-container.ts';

export interface Container {
  /** Every pivot of the project, the default one first. */
  readonly pivots: readonly Pivot[];
  /** The warnings about the config. */
  readonly diagnostics: readonly Diagnostic[];
  /** Asks the addressable service whose `uri` matches. It resolves on failure too. */
  request(url: string): Promise<RequestOutput>;
  /** Shuts every service down. It rejects afterwards if one of them failed to. */
  shutdown(): Promise<void>;
}

/** Loads a project's config and starts its services. It rejects with an error that has `diagnostics`. */
export async function createContainer(config: Config = {}): Promise<Container> {
  const report = new Report();
  const running = await RunningContainer.start(config, report, 'serve');
  return {
    pivots: running.pivots,
    diagnostics: report.list(),
    request: (url) => answerUrl(running, url),
    shutdown: async () => throwErrors(await running.services.stop()),
  };
}
