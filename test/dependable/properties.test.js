import fs from 'node:fs';
import path from 'node:path';
import { build, createContainer } from 'quayside';
import { expect, onTestFinished, test } from 'vitest';
import { appShowing, buildCleanly, shownBy } from '../support/app.js';
import { compileCleanly, compileMain, project, runCommonJs } from '../support/project.js';
import { chooser } from '../support/random.js';

test('an import stays exactly when the inline rules say so', async () => {
  const { pick, some } = chooser(1);
  const all = ['x/a', 'x/b', 'y/a', 'y/b'];
  const globs = { 'x/*': /^x/, '*/a': /a$/, 'y/b': /^y\/b$/, '**': /./, 'x/main': /main/ };
  const baseDir = project(
    Object.fromEntries(all.map((name) => [`${name}/${name.at(-1)}.js`, `console.log('${name}');`])),
  );
  const matches = (list, name) => list.some((glob) => globs[glob].test(name));
  for (let round = 0; round < 60; round++) {
    const inlineConfig = [0, 1].map(() => ({
      descriptor: pick(Object.keys(globs)),
      exclude: some(Object.keys(globs)),
    }));
    const [external, exposedModules, dynamic] = [some(['y/b']), pick([undefined, some(all)]), some(all)];
    const main = all
      .map((name) => (dynamic.includes(name) ? `import('${name}');` : `import '${name}';`))
      .join('');
    const excluded = inlineConfig
      .filter(({ descriptor }) => matches([descriptor], 'x/main'))
      .flatMap(({ exclude }) => exclude);
    const stays = (name) =>
      matches(external, name) ||
      ((exposedModules?.includes(name) ?? true) && (dynamic.includes(name) || matches(excluded, name)));
    const { code, diagnostics } = await compileMain({
      baseDir,
      files: { main },
      format: 'esm',
      inlineConfig,
      external,
      exposedModules,
    });
    // These modules have effects, whose order one file cannot always keep.
    expect(diagnostics.filter((each) => each.code !== 2410)).toEqual([]);
    expect(all.filter((name) => !code.includes(`console.log('${name}')`))).toEqual(all.filter(stays));
  }
});

test('any label arrives unchanged', async () => {
  const { text } = chooser(2);
  const pieces = [
    '\\',
    '"',
    "'",
    '`',
    '${',
    '$&',
    '</script>',
    '\n',
    '\r',
    '\u2028',
    '\0',
    '\ud83d',
    '😀',
    '__quayside_000000000000()',
    '/*',
    '//',
    'a',
  ];
  const texts = Array.from({ length: 150 }, () => text(pieces, 8));
  const imports = texts.map((_, n) => `import l${n} from '@salesforce/label/a.l${n}';`).join('');
  const labels = { a: Object.fromEntries(texts.map((each, n) => [`l${n}`, each])) };
  expect(
    await shownBy(
      await buildCleanly({
        ...appShowing(`[${texts.map((_, n) => `l${n}`)}]`, imports),
        'labels/en.json': labels,
      }),
    ),
  ).toEqual(texts);
});

test('each label comes from the nearest locale that has it', async () => {
  const { some } = chooser(3);
  const chains = { en: ['en'], es: ['es', 'en'], 'es-MX': ['es-MX', 'es', 'en'], 'pt-BR': ['pt-BR', 'en'] };
  const keys = Array.from({ length: 30 }, (_, n) => `k${n}`);
  const owned = Object.fromEntries(
    Object.keys(chains).map((locale) => [locale, locale === 'en' ? keys : some(keys)]),
  );
  const files = Object.entries(owned).map(([locale, own]) => [
    `labels/${locale.replace('-', '_')}.json`,
    { a: Object.fromEntries(own.map((key) => [key, locale])) },
  ]);
  const all = keys.map((key) => `export { default as ${key} } from '@salesforce/label/a.${key}';`).join('');
  const container = await createContainer({
    projectDir: project({ ...Object.fromEntries(files), 'src/modules/x/all/all.js': all }),
  });
  onTestFinished(container.shutdown);
  for (const [locale, chain] of Object.entries(chains)) {
    const { code } = (await container.request(`/webruntime/component/latest/dev/${locale}/x/all`)).resource;
    const values = runCommonJs((await compileCleanly({ files: { main: code }, format: 'cjs' })).code);
    expect(keys.map((key) => values[key])).toEqual(
      keys.map((key) => chain.find((each) => owned[each].includes(key))),
    );
  }
});

test('whatever path a service gives, its file is inside the output folder, or the build fails', async () => {
  const { text } = chooser(4);
  const root = project(
    Object.fromEntries(Object.entries(appShowing('1')).map(([name, source]) => [`a/b/${name}`, source])),
  );
  const outside = () =>
    fs.readdirSync(root, { recursive: true }).filter((name) => !/^a.b.(?:dist|node_modules)\b/.test(name));
  const before = outside();
  const outcomes = new Set();
  for (let round = 0; round < 40; round++) {
    const name = text(['..', '../', '/', '\\', '..\\', 'C:', 'a', 'é b', 'c/', '.'], 4);
    const { success, diagnostics, buildDir } = await build({
      projectDir: path.join(root, 'a/b'),
      mode: 'dev',
      services: [{ finalize: ({ files }) => void files.set(name, 'mine') }],
    });
    expect(success ? fs.readFileSync(path.join(buildDir, name), 'utf8') : diagnostics[0].code).toBe(
      success ? 'mine' : 2802,
    );
    outcomes.add(success);
  }
  expect([outside(), outcomes.size]).toEqual([before, 2]);
});
