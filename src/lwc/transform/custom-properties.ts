import { parse } from 'postcss';
import valueParser, { type FunctionNode, type Node } from 'postcss-value-parser';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { customPropertyDefined } from '../../diagnostics/messages.ts';
import { placed } from '../../diagnostics/place.ts';
import type { CompilerOptions } from '../options.ts';
import type { Transformed, TransformJob } from './job.ts';

const RESOLVER = 'resolveCustomProperty';

/** Does what `stylesheetConfig.customProperties` asks, which today's LWC no longer does. `code` is `css`, compiled. */
export function applyCustomProperties(
  job: TransformJob,
  { css, code }: { css: string; code: string },
  { allowDefinition, resolution }: NonNullable<CompilerOptions['customProperties']>,
  compile: (css: string) => string,
): Transformed {
  const diagnostics = allowDefinition ? [] : findDefinitions(job);
  if (diagnostics.length > 0) return { diagnostics };
  if (resolution.type === 'native') return { code, diagnostics };

  // Each var() goes through the style compiler as a marker, and comes out inside a double-quoted literal, as all of
  // a declaration does. The compiler joins lines, so the marker must be foreign to its output as well as to its input.
  let marker = 'quayside-var';
  while (css.includes(marker) || code.includes(marker)) marker += '_';
  const sheet = parse(css, { map: false });
  const calls: string[] = [];
  sheet.walkDecls((declaration) => {
    const { nodes } = valueParser(declaration.value);
    declaration.value = replaceVars(nodes, (call) => `${marker}-${calls.push(call) - 1}-`);
  });
  if (calls.length === 0) return { code, diagnostics };

  const markers = new RegExp(`${marker}-(\\d+)-`, 'g');
  const body = compile(sheet.toString()).replace(
    markers,
    (_, index: string) => `" + ${calls[Number(index)]} + "`,
  );
  return { code: `import ${RESOLVER} from ${JSON.stringify(resolution.name)};\n${body}`, diagnostics };
}

function findDefinitions(job: TransformJob): Diagnostic[] {
  const found: Diagnostic[] = [];
  parse(job.source, { map: false }).walkDecls(/^--/, ({ prop, source }) => {
    found.push(placed(customPropertyDefined(prop), job.filename, job.source, source?.start?.offset));
  });
  return found;
}

/** The CSS text of `nodes`, with each outermost `var()` replaced by what `mark` makes of its call. */
function replaceVars(nodes: Node[], mark: (call: string) => string): string {
  return valueParser.stringify(nodes, (node) =>
    node.type === 'function' && node.value.toLowerCase() === 'var' ? mark(resolverCall(node)) : undefined,
  );
}

function resolverCall({ nodes }: FunctionNode): string {
  const comma = nodes.findIndex((node) => node.type === 'div' && node.value === ',');
  const name = JSON.stringify(nodes.find((node) => node.type === 'word')?.value ?? '');
  if (comma === -1) return `${RESOLVER}(${name})`;
  // NUL fences the nested calls off from the text around them. One in the source is U+FFFD to a browser.
  const fallback = valueParser(valueParser.stringify(nodes.slice(comma + 1)).replaceAll('\0', '\uFFFD'));
  const parts = replaceVars(fallback.nodes, (call) => `\0${call}\0`).split('\0');
  const terms = parts
    .map((part, index) => (index % 2 ? part : JSON.stringify(part)))
    .filter((term) => term !== '""');
  return `${RESOLVER}(${name}, ${terms.join(' + ') || '""'})`;
}
