import { shortHash } from '../../memo/hash.ts';
import { jsonExpression } from '../../text/json.ts';
import { portablePath } from '../../files/paths.ts';
import { suppliedFile, suppliedText } from '../../lwc/resolve/supplied-text.ts';
import type { Pivot, Service } from '../../service/contract.ts';
import type { ServiceSet } from '../../service/service-set.ts';
import type { Sources } from './sources.ts';

/** A data module that a service provides. */
export interface Provided {
  specifier: string;
  /** The same in every run and every checkout. */
  key: string;
  /** The JSON text of its value at each pivot. */
  values: string[];
  /** A primitive has no identity, so each importer may hold its own copy. */
  isPrimitive: boolean;
}

/** A question to the services, kept so that a later build can ask again. */
export interface ProvidedExchange {
  specifier: string;
  importer: string | undefined;
  answer: Provided | undefined;
}

type PivotsFor = (service: Service) => readonly Pivot[];
type Suppliers = Pick<Sources, 'resolver' | 'files' | 'baseDir' | 'fileOf'>;

/** A stand-in for a value, as a minifier leaves it. The call is opaque, and its annotation lets it be dropped. */
export const MARKER = /(?:\/\* ?[#@]__PURE__ ?\*\/\s?)?\b__quayside_([\da-f]{12})\(\)/g;

/**
 * The data modules of one build, at all of its pivots. With `opaque` set, a bundle holds markers in place
 * of the values, so that it can be made and minified once and filled in for each pivot.
 */
export class ProvidedData {
  readonly #services: ServiceSet;
  readonly #pivotsFor: PivotsFor;
  readonly #opaque: boolean;
  readonly #asked = new WeakMap<Suppliers, Map<string, ProvidedExchange>>();
  readonly #byKey = new Map<string, Provided>();
  /** By specifier. */
  readonly #firstAnswers = new Map<string, Promise<Answer>>();
  /** By specifier and package. */
  readonly #answers = new Map<string, Promise<Answer>>();

  constructor(services: ServiceSet, pivots: readonly Pivot[] | PivotsFor, opaque: boolean) {
    this.#services = services;
    this.#pivotsFor = typeof pivots === 'function' ? pivots : () => pivots;
    this.#opaque = opaque;
  }

  get isEmpty(): boolean {
    return !this.#services.providesData;
  }

  get(key: string): Provided | undefined {
    return this.#byKey.get(key);
  }

  /** What has been asked on behalf of one run's sources. */
  askedBy(sources: Suppliers): Map<string, ProvidedExchange> {
    const asked = this.#asked.get(sources) ?? new Map<string, ProvidedExchange>();
    this.#asked.set(sources, asked);
    return asked;
  }

  /** Services are asked once for each specifier; or once for each package, if they read what it supplies. */
  async find(
    specifier: string,
    importer: string | undefined,
    sources: Suppliers,
  ): Promise<Provided | undefined> {
    const { ownership } = sources.resolver;
    const file = importer === undefined ? undefined : sources.fileOf(importer);
    const owner = (file === undefined ? undefined : ownership.ownerOf(file)) ?? ownership.project;
    const asked = this.askedBy(sources);
    const question = `${specifier} ${owner.root}`;
    const record = asked.get(question) ?? { specifier, importer: file, answer: undefined };
    asked.set(question, record);

    const first = this.#firstAnswers.get(specifier);
    const shared = first && !(await first).dependsOnImporter ? first : undefined;
    const answer = shared ?? this.#answers.get(question) ?? this.#ask(specifier, file, sources);
    if (!first) this.#firstAnswers.set(specifier, answer);
    if (!shared) this.#answers.set(question, answer);
    return (record.answer = (await answer).provided);
  }

  /** The expression that a bundle holds for the value. */
  expressionOf({ key, values }: Provided): string {
    return this.#opaque ? `/*#__PURE__*/__quayside_${key}()` : jsonExpression(values[0] ?? 'null');
  }

  async #ask(
    specifier: string,
    importer: string | undefined,
    { resolver, files, baseDir }: Suppliers,
  ): Promise<Answer> {
    let origin: string | undefined;
    const supplied = (resolve: () => string | undefined): string | undefined => {
      const file = resolve();
      origin = file === undefined ? '' : portablePath(baseDir, file);
      return file;
    };
    const context = {
      isSupplied: () => supplied(() => resolver.resolve(specifier, importer)) !== undefined,
      suppliedText(): string | undefined {
        const file = supplied(() => suppliedFile(specifier, importer, resolver));
        return file === undefined ? undefined : suppliedText(files.readText(file));
      },
    };
    const values = await this.#services.provide(specifier, context, this.#pivotsFor);
    const provided = values && {
      specifier,
      key: shortHash(specifier, origin ?? ''),
      values,
      isPrimitive: values.every((json) => !/^[[{]/.test(json)),
    };
    if (provided) this.#byKey.set(provided.key, provided);
    return { provided, dependsOnImporter: origin !== undefined };
  }
}

interface Answer {
  provided: Provided | undefined;
  dependsOnImporter: boolean;
}
