import { inlineCss, startTag } from '../../html/markup.ts';
import type { ComponentTemplate, Trait } from './tree.ts';

export function styleTag({ contents }: Trait): string {
  return `<style>${inlineCss(contents)}</style>`;
}

export function templateTag({ id, styles, contents }: ComponentTemplate): string {
  return `${startTag('template', { id })}${styles.map(styleTag).join('')}${contents}</template>`;
}

/** Each script ends its last statement, which a following one could otherwise continue. */
export function closedScript({ contents }: Trait): string {
  const lastLine = contents.trimEnd().replace(/^.*\n/s, '');
  return lastLine.endsWith(';') && !lastLine.includes('//') ? contents : `${contents}\n;`;
}
