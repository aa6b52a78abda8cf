import { DiagnosticError } from '../../diagnostics/diagnostic.ts';
import { placeholderMissing } from '../../diagnostics/element-messages.ts';
import { placed } from '../../diagnostics/place.ts';
import { literalPattern } from '../../globs/globs.ts';
import { splice } from '../../html/markup.ts';
import { describeSyntaxError, parseAnyScript, visitAround } from '../../syntax/parse.ts';

/**
 * Replaces a pattern in a script with markup, as a string. As with `String.replace`, only a global expression
 * replaces more than the first match.
 */
export function mergeInto(script: string, file: string, pattern: string | RegExp, markup: string): string {
  const { program, comments, errors } = parseAnyScript(script);
  if (errors[0]) throw new DiagnosticError(describeSyntaxError(errors[0], file, script));
  const everywhere =
    typeof pattern === 'string'
      ? new RegExp(literalPattern(pattern), 'g')
      : new RegExp(pattern, `${pattern.flags.replace('g', '')}g`);
  const matches = [...script.matchAll(everywhere)]
    .map(({ index, 0: text }) => ({ start: index, end: index + text.length }))
    .filter((match) => !comments.some(({ start, end }) => start < match.start && match.end <= end))
    .slice(0, typeof pattern !== 'string' && pattern.global ? undefined : 1);
  if (matches.length === 0)
    throw new DiagnosticError(
      placed(placeholderMissing(typeof pattern === 'string' ? `"${pattern}"` : String(pattern)), file),
    );

  // Escape the markup so that it is valid in single quotes, double quotes and template literals alike.
  const escaped = JSON.stringify(markup).slice(1, -1).replace(/['`$]/g, '\\$&').replace(/^\{/, '\\{');
  const isQuoted = ({ start, end }: { start: number; end: number }): boolean => {
    let found = false;
    visitAround(program, [start], (node) => {
      if (node.type === 'Literal' || node.type === 'TemplateLiteral') {
        const isInCode =
          node.type === 'TemplateLiteral' &&
          node.expressions.some((inner) => inner.start <= start && end <= inner.end);
        found ||= node.start < start && end < node.end && !isInCode;
      }
      return false;
    });
    return found;
  };
  return splice(
    script,
    matches.map((match) => ({ ...match, text: isQuoted(match) ? escaped : `"${escaped}"` })),
  );
}
