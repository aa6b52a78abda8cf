import { CHECKED_VERSIONS } from '../checked-versions.ts';
import { optionsFor, type Transformed, type TransformJob, type TransformSettings } from './job.ts';
import { loadCompiler } from './official.ts';

interface StyleCompiler {
  transform: (source: string, file: string, config: object) => { code: string };
}

const LARGE_CHARACTERS = 50_000;

export async function compileStyle(job: TransformJob, settings: TransformSettings): Promise<Transformed> {
  const { transform } = (await loadCompiler(settings.compilers.style)) as StyleCompiler;
  const { apiVersion, disableSyntheticShadowSupport, customProperties, fastPath } = optionsFor(job, settings);
  const config = { scoped: job.scoped, apiVersion, disableSyntheticShadowSupport };
  const whole = (css: string): string => transform(css, job.file, config).code;
  const isLarge = job.source.length > LARGE_CHARACTERS && fastPath && CHECKED_VERSIONS.has(settings.version);
  const inPieces = isLarge ? (await import('./large-style.ts')).compileInPieces : undefined;
  const compile = (css: string): string => inPieces?.(css, whole) ?? whole(css);

  // The source is compiled as written first, so that its faults are reported where they stand.
  const code = compile(job.source);
  if (!customProperties) return { code, diagnostics: [] };
  const { applyCustomProperties } = await import('./custom-properties.ts');
  return applyCustomProperties(job, code, customProperties, compile);
}
