import { COMMONJS_NAMESPACE } from '../packages/entries.ts';

/**
 * What a dynamic import is answered with. It has the browser ask for the module's whole closure at once, and not one
 * level at a time. A module that exports `then` is taken for a promise, so the importer gets the real module's namespace.
 */
export function lazyModule(url: string, closure: string[], isCommonJs: boolean): string {
  const pick = isCommonJs ? `.then((module) => module.${COMMONJS_NAMESPACE})` : '';
  return `for (const href of typeof document === 'undefined' ? [] : ${JSON.stringify(closure)}) {
  const link = Object.assign(document.createElement('link'), { rel: 'modulepreload', href });
  link.onload = link.onerror = () => link.remove();
  document.head.append(link);
}
export const then = (resolve, reject) => import(${JSON.stringify(url)})${pick}.then(resolve, reject);
`;
}
