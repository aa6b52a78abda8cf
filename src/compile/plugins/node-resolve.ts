import type { Plugin, RollupLog } from 'rollup';
import { isPathSpecifier } from '../../lwc/resolve/candidates.ts';
import type { Compilation } from '../compilation.ts';

/** Resolves by Node's rules whatever LWC's rules and the other plugins leave open. */
export function nodeResolve(compilation: Compilation): Plugin {
  const { resolver, nodeResolver, asked } = compilation;
  return {
    name: 'quayside:node-resolve',

    resolveId: {
      order: 'post',
      async handler(specifier, importer, { custom, isEntry }) {
        const file = importer === undefined ? undefined : compilation.fileOf(importer);
        // LWC's rules have already tried every spelling of a path in LWC code.
        if (
          file &&
          specifier.startsWith('.') &&
          isPathSpecifier(specifier) &&
          resolver.ownership.ownerOf(file)
        )
          return null;
        const question = {
          specifier,
          importer: file ?? importer,
          isRequire: Boolean(custom?.['node-resolve']?.isRequire),
          isEntry,
        };
        const answer = await nodeResolver.resolve(question, (warning) => this.warn(warning as RollupLog));
        asked.node.push({ question, answer });
        return answer;
      },
    },

    load(id) {
      return nodeResolver.load(this, id);
    },

    buildEnd: () => nodeResolver.forgetFiles(),
  };
}
