import type * as OxcTransform from 'oxc-transform';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { cannotLower } from '../../diagnostics/messages.ts';
import { placed } from '../../diagnostics/place.ts';
import type { Report } from '../../diagnostics/report.ts';
import { sourceKindOf } from '../../lwc/source-kind.ts';
import { mappingsWithin } from '../../syntax/cut-map.ts';
import { lowerLiterals } from '../../syntax/lower-literals.ts';
import { oxcTransformer } from '../../syntax/oxc-transformer.ts';
import { offsetOfByte } from '../../syntax/parse.ts';
import { type DecodedMap, joinMaps, stepMap } from '../../syntax/source-map.ts';
import type { Target } from '../../syntax/targets.ts';
import { isTypeScript } from '../../typescript/options.ts';
import { HELPER_PREFIX } from './ids.ts';
import { type Module, withEdits } from './module.ts';
import type { Sources } from './sources.ts';

type Named = Pick<Sources, 'nameOf' | 'sourceOf'>;

export function lowerSyntax(
  given: Module,
  target: Target,
  wantsMap: boolean,
  sources: Named,
  report: Report,
): Module {
  if (given.id.startsWith(HELPER_PREFIX)) return given;
  const edited = lowerLiterals(given.code, target);
  const module = edited ? withEdits(given, edited, wantsMap) : given;
  const { code, map = {}, errors } = lower('module.js', module.code, target, wantsMap);
  if (errors.length === 0) return { ...module, code, maps: [...module.maps, stepMap(map)] };
  report.add(
    ...faultsIn(
      given.id,
      errors.map(({ message }) => message),
      target,
      sources,
    ),
  );
  return given;
}

/** Lowers an expression in brackets. Nothing, if that fails, or takes anything outside it, such as a helper. */
export function lowerExpression(expression: string, target: Target): string | undefined {
  const opening = 'export default ';
  if (lowerLiterals(opening + expression, target)) return undefined;
  const { code, errors } = lower('module.js', opening + expression, target);
  // Oxc declares what it needs, helpers and variables alike, before the statement that needs it.
  return errors.length === 0 && code.startsWith(opening) && code.endsWith(';\n')
    ? `(${code.slice(opening.length, -';\n'.length)})`
    : undefined;
}

/** The same for the members of a class. Given their mappings, it gives those of the result. */
export function lowerMembers(
  members: string,
  lines: DecodedMap['lines'] | undefined,
  target: Target,
): { code: string; lines: DecodedMap['lines'] | undefined } | undefined {
  const [opening, closing] = ['export default class extends null {\n', '\n}\n'];
  const whole = opening + members + closing;
  if (lowerLiterals(whole, target)) return undefined;
  const { code, map = {}, errors } = lower('module.js', whole, target, lines !== undefined);
  if (errors.length > 0 || !code.startsWith(opening) || !code.endsWith(closing)) return undefined;
  const [start, end] = [opening.length, code.length - closing.length];
  const joined = lines && joinMaps({ lines: [[], ...lines], names: [] }, stepMap(map));
  return { code: code.slice(start, end), lines: joined && mappingsWithin(joined.lines, code, start, end) };
}

function lower(name: string, code: string, target: Target, sourcemap = false): OxcTransform.TransformResult {
  return oxcTransformer().transformSync(name, code, { sourceType: 'module', target, sourcemap });
}

/** Earlier steps have moved the code, so the places come from lowering the file as it is written. */
function faultsIn(id: string, messages: string[], target: Target, { nameOf, sourceOf }: Named): Diagnostic[] {
  const source = (sourceKindOf(id) ?? 'script') === 'script' ? sourceOf(id) : undefined;
  const written =
    source === undefined ? [] : lower(isTypeScript(id) ? 'module.ts' : 'module.js', source, target).errors;
  return [...new Set(messages)].flatMap((message) => {
    const places = written.filter((each) => each.message === message).map(({ labels }) => labels[0]?.start);
    return (places.length > 0 ? places : [undefined]).map((bytes) =>
      placed(cannotLower(String(target), message), nameOf(id), source, offsetOfByte(bytes, source ?? '')),
    );
  });
}
