import { minifySync } from 'oxc-minify';

const BUILT_IN = '\0built-in:';

/** Spares Node some of its work on loading the package, which a warm build would feel. It loads the named chunks. */
export default function quickStart(chunkNames) {
  return {
    name: 'quick-start',

    // To import one of its own modules, Node reads every property of it, and so loads all that it would load lazily.
    resolveId: (id) => (id.startsWith('node:') ? { id: BUILT_IN + id, syntheticNamedExports: true } : null),
    load: (id) =>
      id.startsWith(BUILT_IN)
        ? `export default process.getBuiltinModule('${id.slice(BUILT_IN.length)}');`
        : null,

    // One wide character makes V8 hold a whole script in two bytes for each. Names and lines stay, for the sake of stacks.
    renderChunk(source, { name, fileName }) {
      if (!chunkNames.includes(name)) return null;
      const codegen = { removeWhitespace: false, asciiOnly: true };
      const { code, errors } = minifySync(fileName, source, {
        module: true,
        compress: false,
        mangle: false,
        codegen,
      });
      if (errors.length > 0) this.error(errors[0].codeframe ?? errors[0].message);
      return code;
    },
  };
}
