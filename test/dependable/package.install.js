import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { host, visit } from '../support/browser.js';
import { fixture, install, installed, node, project, ROOT } from '../support/project.js';
import { expectToPass, inChromium, USER_ENV } from '../support/vite.js';
import { writeFiles } from '../support/write-files.js';

const ENTRIES = ['quayside', 'quayside/csp', 'quayside/parts', 'quayside/html-imports', 'quayside/vite'];
const run = (command, args, cwd) =>
  execFileSync(command, args, {
    cwd,
    encoding: 'utf8',
    shell: command === 'npm' && process.platform === 'win32',
  });
const MANAGERS = {
  npm: (source, cwd) => run('npm', ['install', '--prefer-offline', '--no-audit', source], cwd),
  pnpm: (source, cwd) =>
    run(
      process.execPath,
      [
        installed('pnpm/bin/pnpm.cjs'),
        'add',
        '--prefer-offline',
        '--config.dangerouslyAllowAllBuilds=true',
        source,
      ],
      cwd,
    ),
};
const SOURCES = {
  tarball() {
    const folder = project();
    run('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder], ROOT);
    return path.join(folder, fs.readdirSync(folder)[0]);
  },
  // This is the last commit, not the working tree.
  git: () => `git+${pathToFileURL(ROOT).href}`,
};

function copyFixture(name, folder, ...packages) {
  const filter = (file) => !/^(?:dist|node_modules)$/.test(path.basename(file));
  fs.cpSync(fixture(name), folder, { recursive: true, filter });
  return withPackages(folder, ...packages);
}

const withPackages = (folder, ...packages) =>
  install(folder, Object.fromEntries(packages.map((name) => [name, name])));

/** The tests of what `init` wrote, of the example and of the DX fixture, and the example under Vite. */
async function useWithVite(cwd) {
  withPackages(cwd, 'vite', 'vitest', 'jsdom', '@vitest/browser-playwright');
  const example = path.join(cwd, 'example');
  const marina = copyFixture(
    'marina',
    path.join(cwd, 'marina'),
    'lightning-base-components',
    '@salesforce-ux/design-system',
  );
  await expectToPass(1, cwd, ['--dir', 'src']);
  await expectToPass(4, example, [], cwd);
  await expectToPass(5, marina, [], cwd);
  await expectToPass(4, example, await inChromium(example), cwd);

  const built = await node([path.join(cwd, 'node_modules/vite/bin/vite.js'), 'build'], {
    cwd: example,
    env: USER_ENV,
  });
  expect(built).toMatchObject({ status: 0, stderr: '' });
  const page = await visit(await host(path.join(example, 'dist')));
  await page.getByText('Seal Rocks').waitFor();
  await page.getByText('Tides').click();
  await page.locator('polygon').waitFor();
  expect(await page.evaluate(() => document.fonts.load('9px Lobster').then(({ length }) => length))).toBe(1);
  expect(page.errors).toEqual([]);
}

test.each(
  Object.keys(SOURCES).flatMap((source) => Object.keys(MANAGERS).map((manager) => [source, manager])),
)(
  'from a %s source, %s installs a package that works',
  async (source, manager) => {
    const cwd = project({ 'package.json': { name: 'user', private: true } });
    MANAGERS[manager](SOURCES[source](), cwd);
    copyFixture('harbour', path.join(cwd, 'example'), '@fontsource/lobster');
    run('npm', ['exec', '--no', '--', 'quayside', 'build', 'example', '--workers', '2'], cwd);
    expect(fs.existsSync(path.join(cwd, 'example/dist/es/index.html'))).toBe(true);

    const notices = path.join(cwd, 'node_modules/quayside/dist/THIRD-PARTY-LICENSES.txt');
    expect(fs.readFileSync(notices, 'utf8')).toMatch(/^parse5 \d.*\s+Copyright/m);

    run('npm', ['exec', '--no', '--', 'quayside', 'init'], cwd);
    run('npm', ['exec', '--no', '--', 'quayside', 'build'], cwd);
    const { $schema } = JSON.parse(fs.readFileSync(path.join(cwd, 'quayside.config.json'), 'utf8'));
    expect(['dist/es/index.html', $schema].filter((name) => !fs.existsSync(path.join(cwd, name)))).toEqual(
      [],
    );

    const typed = `${ENTRIES.map((name, n) => `import * as e${n} from '${name}';`).join('\n')}\nexport const all = [e0.compile({ name: 'a' }), e1.hashHtml('').script.all, e2.build('a'), e3.compileHtmlImports({})];\n// @ts-expect-error\ne0.compile({ name: 1 });`;
    writeFiles(cwd, { 'a.mts': typed, 'a.cts': typed });
    expect(
      await node(['-e', `for (const name of ${JSON.stringify(ENTRIES)}) { require(name); import(name); }`], {
        cwd,
      }),
    ).toMatchObject({ status: 0 });
    const tsc = [
      installed('typescript7/bin/tsc'),
      '--strict',
      '--noEmit',
      '--skipLibCheck',
      '--module',
      'nodenext',
      'a.mts',
      'a.cts',
    ];
    expect(await node(tsc, { cwd })).toMatchObject({ status: 0, stdout: '' });
    // Under pnpm, the project sees none of Quayside's dependencies.
    if (source === 'tarball' && manager === 'pnpm') await useWithVite(cwd);
  },
  600_000,
);
