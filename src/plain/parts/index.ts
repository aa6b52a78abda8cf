export { build, type PartsOptions, type PartsResult } from './build.ts';
export { partsService, type PartsServiceOptions } from './service.ts';
