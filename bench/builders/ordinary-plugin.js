/** A plugin of the most common kind: it has no filter and no `cacheKey`, and looks at every module. */
export default function ordinaryPlugin() {
  return {
    name: 'ordinary',
    transform: (code) =>
      code.includes('__BUILD__') ? { code: code.replaceAll('__BUILD__', '"release"'), map: null } : null,
  };
}
