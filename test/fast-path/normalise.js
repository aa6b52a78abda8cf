import { parse } from 'acorn';
import { meaningOf } from '../../src/lwc/shortcuts/probe/script-meaning.ts';

/** What compiled code means, as read by another parser than the one that edited it. */
export function normalise(code, source) {
  return meaningOf(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), code, source);
}
