const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => ENTITIES[char] ?? char);
}

/** A start tag. An attribute that is `true` has no value, and one that is missing or `false` is left out. */
export function startTag(name: string, attributes: Record<string, string | boolean | undefined>): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    typeof value === 'string' ? ` ${key}="${value.replace(/[&<>"]/g, escapeHtml)}"` : value ? ` ${key}` : '',
  );
  return `<${name}${written.join('')}>`;
}

export interface Splice {
  start: number;
  end?: number;
  text: string;
}

/** Applies edits by offset, and leaves every other character as it is. Inserts at one offset keep their order. */
export function splice(source: string, edits: Splice[]): string {
  let result = '';
  let done = 0;
  for (const { start, end = start, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += source.slice(done, start) + text;
    done = Math.max(done, end);
  }
  return result + source.slice(done);
}

/** JSON that cannot end the `<script>` that it stands in. */
export function inlineJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

/** CSS that cannot end the `<style>` that it stands in. */
export function inlineCss(css: string): string {
  return css.replace(/<\/(?=style)/gi, '<\\/');
}
