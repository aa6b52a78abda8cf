import type { LabelCoverage } from '../types.ts';
import { element } from './elements.ts';

export function labelRow({ locale, total, gaps }: LabelCoverage): HTMLElement {
  const own = total - gaps.length;
  const items = gaps.map(({ name, text, fallback }) =>
    element(
      'li',
      {},
      element('code', {}, name),
      text === undefined ? ' has no text' : ` “${text}”, from ${fallback}`,
    ),
  );
  return element(
    'tr',
    {},
    element('th', {}, locale),
    element('td', {}, element('meter', { max: total, value: own }), ` ${Math.floor((100 * own) / total)}%`),
    element('td', {}, `${own} of ${total}`),
    element(
      'td',
      {},
      gaps.length === 0
        ? 'none'
        : element('details', {}, element('summary', {}, String(gaps.length)), element('ul', {}, ...items)),
    ),
  );
}
