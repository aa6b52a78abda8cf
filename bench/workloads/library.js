import fs from 'node:fs';
import path from 'node:path';
import { writeFiles } from '../../test/support/write-files.js';
import { seeded } from './seeded.js';

/** A TypeScript library of `count` modules, each of which uses the types and the code of an earlier one. */
export function writeLibraryWorkload(folder, count, typescript) {
  const random = seeded(2026);
  const indexes = Array.from({ length: count }, (_, index) => index);
  writeFiles(folder, {
    'package.json': { name: 'ledgers', type: 'module' },
    // The peer is not asked to minify.
    'quayside.config.json': { library: { formats: ['esm', 'cjs', 'umd'], minify: false } },
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        target: 'es2022',
        module: 'esnext',
        moduleResolution: 'bundler',
        rootDir: 'src',
        declaration: true,
        sourceMap: true,
        skipLibCheck: true,
        types: [],
      },
      include: ['src'],
    },
    'src/index.ts': indexes.map((index) => `export * from './ledger${index}';\n`).join(''),
    ...Object.fromEntries(indexes.map((index) => [`src/ledger${index}.ts`, ledger(index, random)])),
  });
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(
    path.resolve(import.meta.dirname, '../../node_modules', typescript),
    path.join(folder, 'node_modules', 'typescript'),
    'junction',
  );
  return { isLibrary: true, count };
}

function ledger(n, random) {
  const used = random(n);
  return `${n > 0 ? `import { type Entry${used}, Ledger${used} } from './ledger${used}';\n` : ''}
export enum Kind${n} { Debit, Credit, Note = ${2 + random(90)} }

export interface Entry${n}<Extra = unknown> {
  readonly id: string;
  kind: Kind${n};
  amount: number;
  extra?: Extra;
  ${n > 0 ? `parent?: Entry${used}<Extra>;` : ''}
}

export type Totals${n} = { [Key in keyof typeof Kind${n} as Lowercase<Key & string>]: number };

/** Keeps the entries of account ${n}. */
export class Ledger${n}<Extra = unknown> {
  readonly #entries = new Map<string, Entry${n}<Extra>>();

  constructor(private readonly rate: number = ${1 + random(9)}) {}

  add(entry: Entry${n}<Extra>): this {
    if (this.#entries.has(entry.id)) throw new RangeError(\`\${entry.id} is already in account ${n}\`);
    this.#entries.set(entry.id, entry);
    return this;
  }

  select<Key extends keyof Entry${n}>(key: Key) {
    return [...this.#entries.values()].map((entry) => entry[key]);
  }

  totals(): Totals${n} {
    const sum = (kind: Kind${n}) =>
      [...this.#entries.values()].filter((entry) => entry.kind === kind).reduce((all, { amount }) => all + amount * this.rate, 0);
    return { debit: sum(Kind${n}.Debit), credit: sum(Kind${n}.Credit), note: sum(Kind${n}.Note) };
  }

  depth(): number {
    return ${n > 0 ? `new Ledger${used}<Extra>().depth() + 1` : '1'};
  }
}
`;
}
