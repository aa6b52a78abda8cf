import path from 'node:path';
import type { Plugin, RollupLog } from 'rollup';
import { splitPackagePath } from '../../files/packages.ts';
import { isPathSpecifier } from '../../lwc/resolve/candidates.ts';
import { lacksPeer } from '../../lwc/resolve/peers.ts';
import type { Compilation } from '../compilation.ts';
import type { NodeAnswer } from '../node-resolver.ts';

/** Resolves by Node's rules whatever LWC's rules and the other plugins leave open. */
export function nodeResolve(compilation: Compilation): Plugin {
  const { resolver, nodeResolver, packages, asked } = compilation;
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
        const isRequire = Boolean(custom?.['node-resolve']?.isRequire);
        const askFrom = async (from: string | undefined): Promise<NodeAnswer | undefined> => {
          const question = { specifier, importer: from, isRequire, isEntry };
          const answer = await nodeResolver.resolve(question, (warning) => this.warn(warning as RollupLog));
          asked.node.push({ question, answer });
          return answer;
        };
        const answer = await askFrom(file ?? importer);
        const root = answer || !file ? undefined : resolver.ownership.packageRootOf(path.dirname(file));
        return root && lacksPeer(root, splitPackagePath(specifier)[0], packages)
          ? askFrom(path.join(resolver.ownership.project.root, 'package.json'))
          : answer;
      },
    },

    load(id) {
      return nodeResolver.load(this, id);
    },

    buildEnd: () => nodeResolver.forgetFiles(),
  };
}
