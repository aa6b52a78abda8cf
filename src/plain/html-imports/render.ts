import { inlineCss, startTag } from '../../html/markup.ts';
import type { ComponentTemplate, Trait } from './tree.ts';

export function styleTag({ contents }: Trait): string {
  return `<style>${inlineCss(contents)}</style>`;
}

export function templateTag({ id, styles, contents }: ComponentTemplate): string {
  return `${startTag('template', { id })}${styles.map(styleTag).join('')}${contents}</template>`;
}

/** Ends a script's last statement, so that the script joined after it cannot continue that statement. */
export function closedScript({ contents }: Trait): string {
  const lastLine = contents.trimEnd().replace(/^.*\n/s, '');
  return lastLine.endsWith(';') && !lastLine.includes('//') ? contents : `${contents}\n;`;
}
