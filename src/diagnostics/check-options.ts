import * as v from 'valibot';
import { type Diagnostic, throwErrors } from './diagnostic.ts';
import { invalidOption, unknownOption } from './messages.ts';
import { didYouMean } from './suggest.ts';

/** Validates outside input. Every wrong value is thrown as a diagnostic; unknown keys become warnings. */
export function checkOptions<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
): { options: v.InferOutput<Schema>; warnings: Diagnostic[] } {
  const result = v.safeParse(schema, input);
  const warnings = unknownKeys(schema, input, '');
  throwErrors((result.issues ?? []).flatMap((issue) => describeIssue(issue, [])));
  return { options: result.output, warnings };
}

function describeIssue(issue: v.BaseIssue<unknown>, above: unknown[]): Diagnostic[] {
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
  return [invalidOption(option.slice(1) || 'input', missing ? 'it is required' : reason, hint)];
}

function unknownKeys(schema: v.GenericSchema, input: unknown, prefix: string): Diagnostic[] {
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
  return Object.entries(input).flatMap(([key, value]) => {
    const option = prefix ? `${prefix}.${key}` : key;
    const known = Object.hasOwn(entries, key) ? entries[key] : undefined;
    if (known) return unknownKeys(known, value, option);
    return value === undefined ? [] : [unknownOption(option, didYouMean(key, Object.keys(entries)))];
  });
}
