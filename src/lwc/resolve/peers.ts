import { isObject } from '../../text/json.ts';
import type { Packages } from '../../packages/packages.ts';

/**
 * Whether the package at `root` has a peer of this name that Node does not find from there. A linked package's
 * real folder is outside the application, so it does not see the application's `node_modules`.
 */
export function lacksPeer(root: string, name: string, packages: Packages): boolean {
  const manifest = packages.manifestIn(root);
  const isPeer = [manifest?.['peerDependencies'], manifest?.['peerDependenciesMeta']].some(
    (peers) => isObject(peers) && Object.hasOwn(peers, name),
  );
  return isPeer && packages.find(name, root) === undefined;
}
