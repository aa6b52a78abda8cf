import { transformSync } from 'oxc-transform';

/** Lets Rollup read TypeScript: the sources, and `rollup.config.ts` itself. */
export default function stripTypes() {
  return {
    name: 'strip-types',
    transform(source, id) {
      if (!id.endsWith('.ts')) return null;
      const { code, errors } = transformSync(id, source, { typescript: { onlyRemoveTypeImports: true } });
      if (errors.length > 0) this.error(errors[0].codeframe ?? errors[0].message);
      return { code, map: null };
    },
  };
}
