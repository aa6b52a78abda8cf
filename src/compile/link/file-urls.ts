import type { PluginContext } from 'rollup';

/** Code for a URL, in the form that the module has asked for. Rollup's hook does not say whether that is text or an object. */
export function fileUrlCode(
  context: PluginContext,
  { moduleId, referenceId }: { moduleId: string; referenceId: string },
  urlArguments: string,
): string {
  const wantsObject = context.getModuleInfo(moduleId)?.code?.includes(`ROLLUP_FILE_URL_OBJ_${referenceId}`);
  return `new URL(${urlArguments})${wantsObject ? '' : '.href'}`;
}
