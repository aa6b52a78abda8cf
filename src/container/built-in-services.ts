import { AliasService } from '../../services/alias/alias-service.ts';
import { BootstrapService } from '../../services/bootstrap/bootstrap-service.ts';
import { ClientService } from '../../services/client/client-service.ts';
import { ComponentService } from '../../services/component/component-service.ts';
import { I18nService } from '../../services/i18n/i18n-service.ts';
import { ImportMapService } from '../../services/import-map/import-map-service.ts';
import { LabelService } from '../../services/labels/label-service.ts';
import { ResourceService } from '../../services/resources/resource-service.ts';
import type { Service } from '../service/contract.ts';
import type { ResolvedConfig } from './resolve-config.ts';

export { BOOTSTRAP_PREFIX, bootstrapSpecifier } from '../../services/bootstrap/bootstrap-service.ts';

/** They come after the project's services, so that one of those can take over any module or URL. */
export function builtInServices(config: ResolvedConfig, knownSpecifiers: () => string[]): Service[] {
  return [
    new AliasService(config.alias, config.projectDir),
    new LabelService(config.labels),
    new I18nService(config.i18n),
    new ClientService(),
    new ResourceService(config.resourceDirs, config.labels.namespaces, config.server.basePath),
    new BootstrapService(),
    new ImportMapService(),
    new ComponentService(knownSpecifiers),
  ];
}
