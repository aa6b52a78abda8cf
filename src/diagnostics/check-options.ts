import * as v from 'valibot';
import { type Diagnostic, ERROR, throwErrors } from './diagnostic.ts';
import { invalidOption, unknownOption } from './messages.ts';
import { didYouMean } from './suggest.ts';

export interface CheckStyle {
  /** What to say of a key that the schema does not have. By default, a warning. */
  unknown?: (option: string, hint?: string) => Diagnostic;
  /** Ties a diagnostic to the place where an option is written. */
  place?: (diagnostic: Diagnostic, option: string) => Diagnostic;
}

/** Validates outside input. All errors are thrown together, and what is only a warning is returned. */
export function checkOptions<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  { unknown = unknownOption, place = (diagnostic) => diagnostic }: CheckStyle = {},
): { options: v.InferOutput<Schema>; warnings: Diagnostic[] } {
  const result = v.safeParse(schema, input);
  const findings = [
    ...(result.issues ?? []).map((issue) => describeIssue(issue, [])),
    ...unknownKeys(schema, input, '').map(([option, hint]): Finding => [option, unknown(option, hint)]),
  ].map(([option, diagnostic]) => place(diagnostic, option));
  throwErrors(findings);
  return { options: result.output, warnings: findings };
}

/** For calls that return no diagnostics, where a warning would go unseen. */
export const REFUSING_UNKNOWN: CheckStyle = {
  unknown: (option, hint) => ({ ...unknownOption(option, hint), level: ERROR }),
};

type Finding = [option: string, diagnostic: Diagnostic];

function describeIssue(issue: v.BaseIssue<unknown>, above: unknown[]): Finding {
  const keys = [...above, ...(issue.path ?? []).map((step) => step.key)];
  // When just one branch of a union got past the outer type, its complaint is the useful one.
  const deeper = issue.issues?.filter((inner) => inner.path) ?? [];
  if (deeper.length === 1 && deeper[0]) return describeIssue(deeper[0], keys);

  const option = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  const missing = issue.input === undefined && keys.length > 0;
  const reason = issue.message.startsWith('Invalid ')
    ? `expected ${issue.expected ?? issue.type}, but got ${issue.received}`
    : issue.message;
  const choices = [...(issue.expected ?? '').matchAll(/"(.*?)"/g)].map(([, choice = '']) => choice);
  const hint = typeof issue.input === 'string' ? didYouMean(issue.input, choices) : undefined;
  return [
    option.slice(1),
    invalidOption(option.slice(1) || 'input', missing ? 'it is required' : reason, hint),
  ];
}

function unknownKeys(
  schema: v.GenericSchema,
  input: unknown,
  prefix: string,
): [option: string, hint?: string][] {
  if ('wrapped' in schema) return unknownKeys(schema.wrapped as v.GenericSchema, input, prefix);
  if (typeof input !== 'object' || input === null) return [];
  if ('options' in schema && schema.type === 'union') {
    const objects = (schema.options as v.GenericSchema[]).filter((option) => option.type === 'object');
    return objects.length === 1 && objects[0] ? unknownKeys(objects[0], input, prefix) : [];
  }
  if (Array.isArray(input)) {
    const item = 'item' in schema ? (schema.item as v.GenericSchema) : undefined;
    return item ? input.flatMap((value, index) => unknownKeys(item, value, `${prefix}[${index}]`)) : [];
  }
  if (schema.type !== 'object' || !('entries' in schema)) return [];
  const entries = schema.entries as Record<string, v.GenericSchema>;
  return Object.entries(input).flatMap(([key, value]): [string, string?][] => {
    const option = prefix ? `${prefix}.${key}` : key;
    const known = Object.hasOwn(entries, key) ? entries[key] : undefined;
    if (known) return unknownKeys(known, value, option);
    return value === undefined ? [] : [[option, didYouMean(key, Object.keys(entries))]];
  });
}

/** Checks an object's values. Valibot's own `record` would drop keys such as `constructor`. */
export function recordOf<Value>(isValid: (value: unknown) => boolean, expected: string) {
  const entriesOf = (input: unknown): [string, unknown][] | undefined =>
    typeof input === 'object' && input !== null && !Array.isArray(input) ? Object.entries(input) : undefined;
  return v.custom<Record<string, Value>>(
    (input) => entriesOf(input)?.every(([, value]) => isValid(value)) ?? false,
    ({ input }) => {
      const key = entriesOf(input)?.find(([, value]) => !isValid(value))?.[0];
      return key === undefined ? 'expected an object' : `the value of "${key}" is not ${expected}`;
    },
  );
}

export const textRecord = recordOf<string>((value) => typeof value === 'string', 'a string');
export const nonEmptyText = v.pipe(v.string(), v.nonEmpty('it is empty'));
