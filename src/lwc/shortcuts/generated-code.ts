const LITERAL = ['"', "'", '`']
  .map((quote) => String.raw`${quote}[^${quote}\\]*(?:\\.[^${quote}\\]*)*${quote}`)
  .join('|');

/**
 * Matches the variables whose names match `names`, in the output of the template and style compilers. That
 * output is regular enough to need no parser, as long as none of the author's own names can match: see `maySpell`.
 */
export function variablePattern(names: string): RegExp {
  // A name that is not part of a longer one, nor a property after a dot (a spread has three dots).
  return new RegExp(String.raw`${LITERAL}|(?<![\w$])(?<!(?<!\.\.)\.)(${names})(?![\w$:]|[^ -~\n])`, 'gs');
}

export function replaceVariables(code: string, pattern: RegExp, replace: (name: string) => string): string {
  return code.replace(pattern, (text, name?: string) => (name ? replace(name) : text));
}

/** Whether a template may bring a word into its compiled code, as a property or a loop's variable. */
export function maySpell(template: string, word: RegExp): boolean {
  // A character reference in an attribute can spell any part of a name.
  return word.test(template) || /=\s*["']?[^\s"'<>&]*&(?:#|dollar|lowbar|UnderBar)/.test(template);
}
