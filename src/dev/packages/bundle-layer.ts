import { randomBytes } from 'node:crypto';
import path from 'node:path';
import MagicString from 'magic-string';
import type { EcmaScriptModule } from 'oxc-parser';
import type { OutputChunk, Plugin } from 'rollup';
import { commonOutputOptions } from '../../compile/link/output-format.ts';
import type { Run } from '../../compile/link/run.ts';
import { isBareSpecifier } from '../../compile/modules/inline-rules.ts';
import { linkOrReuse } from '../../compile/reuse/reuse.ts';
import { portablePath } from '../../files/paths.ts';
import { shortHash } from '../../memo/hash.ts';
import { hasDefaultExport, parseScript, staticSpecifiersOf } from '../../syntax/parse.ts';
import { reexport } from '../../syntax/reexport.ts';
import type { Addresses } from '../modules/addresses.ts';
import { linksOf, redirectAll } from '../modules/links.ts';
import type { DevPlugins } from '../modules/plugins.ts';
import { requestsIn } from '../modules/requests.ts';
import { exactly, keepUrls, knownIds, pluginAsker } from '../modules/rollup-parts.ts';
import { commonJsEntries, entryFor } from './entries.ts';
import { type Exposed, exposedOf, exposingCall, SELF } from './exposing.ts';

export interface LayerRequest {
  name: string;
  entries: string[];
  /** The stub of each module that an earlier layer holds. */
  stubs: ReadonlyMap<string, string>;
  /** Whatever else the result depends on. */
  inputs: unknown;
  projectDir: string;
  unseen: string[];
}

export interface LayerSetup {
  addresses: Addresses;
  plugins: DevPlugins;
  isBundled: (id: string) => boolean;
  isCommonJs: (id: string) => boolean;
}

/** What the cache stores. Ids are packed, and the code has markers for provided values and for exposed names. */
export interface StoredLayer {
  marker: string;
  chunks: { fileName: string; code: string; imports: string[]; needs: string[]; lazy: string[] }[];
  /** For each entry, in the order of the request. */
  entries: { fileName: string; exports: string[] }[];
  exposed: [id: string, Exposed][];
}

// No id starts like this, so the paths among them can be told apart.
const PATH_MARK = '\u0001';

export function unpackId(packed: string, projectDir: string): string {
  return packed.startsWith(PATH_MARK) ? path.resolve(projectDir, packed.slice(1)) : packed;
}

/** Bundles these modules of packages with the build's own pipeline, unless the cache has them. */
export function bundleLayer(
  run: Run,
  request: LayerRequest,
  setup: LayerSetup,
): Promise<StoredLayer | undefined> {
  const { name, entries, stubs, projectDir } = request;
  const { addresses, plugins, isBundled, isCommonJs } = setup;
  const pack = (id: string): string => (path.isAbsolute(id) ? PATH_MARK + portablePath(projectDir, id) : id);
  const marker = `__quayside_expose_${randomBytes(6).toString('hex')}`;
  const exposed = new Map<string, Exposed>();
  const leftOut = new Map<string, { needs: string[]; lazy: string[] }>();

  /** Few modules do, and the others are spared the building of their trees. */
  async function mayLeaveLayer(module: EcmaScriptModule, importer: string): Promise<boolean> {
    const specifiers = staticSpecifiersOf(module).filter(isBareSpecifier);
    if (module.dynamicImports.length > 0 || specifiers.some(plugins.reach.resolves)) return true;
    const imports = run.modules.imports(run.report);
    const found = await Promise.all(specifiers.map((specifier) => imports.resolve(specifier, importer)));
    return found.some((each) => !each.external && !isBundled(each.id));
  }

  const boundary: Plugin = {
    name: 'quayside:layer',
    async transform(code, id) {
      if (id.startsWith('\0') && isBundled(id)) return null;
      const parsed = parseScript(code);
      const { module, errors } = parsed;
      if (errors.length > 0 || run.notes.broken.has(id)) return null;
      if (stubs.has(id)) return { code: stubs.get(id) ?? '', map: null };
      // A `require` has led to a module of the project.
      if (!isBundled(id)) {
        leftOut.set(id, { needs: [id], lazy: [] });
        return { code: reexport(JSON.stringify(addresses.urlOf(id)), hasDefaultExport(module)), map: null };
      }

      const requests = ((await mayLeaveLayer(module, id)) ? requestsIn(parsed.program, code) : []).filter(
        ({ specifier, isDynamic }) => isDynamic || isBareSpecifier(specifier),
      );
      const found = await linksOf(
        requests,
        id,
        run.modules,
        run.report,
        pluginAsker(this, id, plugins.reach),
      );
      const links = found.filter((link) => link.id !== undefined && (link.isDynamic || !isBundled(link.id)));
      const edited = new MagicString(code);
      const { needs } = redirectAll(links, edited, addresses);
      leftOut.set(id, { needs, lazy: links.flatMap((link) => (link.isDynamic && link.id) || []) });
      // Templates and stylesheets hold no state, so a later layer may have its own copy.
      if (!run.notes.isMarkup(id)) {
        const own = exposedOf(shortHash(pack(id)), module, code);
        exposed.set(id, own);
        edited.append(exposingCall(own, marker));
      }
      return { code: edited.toString(), map: null };
    },
  };

  const inputs = entries.map((id) => entryFor(id, isCommonJs(id)));
  const self: Plugin = {
    name: 'quayside:self',
    resolveId: { filter: { id: exactly([SELF]) }, handler: (_, importer) => importer },
  };
  const own = [
    knownIds(exactly(entries.filter((id) => !isCommonJs(id)))),
    commonJsEntries,
    self,
    keepUrls(addresses),
  ];
  const describe = ({ fileName, code, imports, moduleIds }: OutputChunk): StoredLayer['chunks'][number] => ({
    fileName,
    code,
    imports,
    needs: moduleIds.flatMap((id) => leftOut.get(id)?.needs ?? []).map(pack),
    lazy: moduleIds.flatMap((id) => leftOut.get(id)?.lazy ?? []).map(pack),
  });

  return linkOrReuse(
    run,
    [...own.map((plugin) => ({ ...plugin, cacheKey: 'constant' })), ...plugins.forModules],
    {
      ...request,
      // A layer exports all that its modules do, so there is little to shake out.
      shakesTree: false,
      canFinishLate: true,
      input: Object.fromEntries(
        inputs.map((id, index) => [
          `${path.parse(entries[index] ?? '').name.replace(/\W/g, '_')}-${index}`,
          id,
        ]),
      ),
      // Only the server that ran the plugins has the files that they emitted.
      plugins: [plugins.fileUrls(addresses, () => (run.notes.hasUnseenInput = true)), boundary],
      async render(generate) {
        const output = await generate({
          ...commonOutputOptions(run),
          entryFileNames: `${name}/[name].js`,
          chunkFileNames: `${name}/[name].js`,
          sanitizeFileName: (text) => text.replace(/[^\w/-]/g, '_'),
          hoistTransitiveImports: false,
        });
        const chunks = output.filter((file) => file.type === 'chunk');
        const entryAt = (index: number): OutputChunk | undefined =>
          chunks.find((chunk) => chunk.isEntry && chunk.name.endsWith(`-${index}`));
        return {
          marker,
          chunks: chunks.map(describe),
          entries: entries.map((_, index) => ({
            fileName: entryAt(index)?.fileName ?? '',
            exports: entryAt(index)?.exports ?? [],
          })),
          exposed: Array.from(exposed, ([id, each]) => [pack(id), each]),
        };
      },
      withCode: (layer, codes) => ({
        ...layer,
        chunks: layer.chunks.map((chunk) => ({
          ...chunk,
          code: codes.get(chunk.fileName)?.code ?? chunk.code,
        })),
      }),
    },
  );
}
