// It imports nothing of the test runner's, so the benchmark can use it too.
import fs from 'node:fs';
import path from 'node:path';

const INSTALLED = path.resolve(import.meta.dirname, '..', '..', 'node_modules');
const manifestIn = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));

/**
 * Gives a project its own copy of the installed `lwc` and every `@lwc/*` package, `@lwc/rollup-plugin` included, under
 * another version number. `alterations` has a `[text, replacement]` for the code of each package that is to differ.
 */
export function copyLwc(projectDir, version, alterations = {}) {
  const { version: original, dependencies } = manifestIn(path.join(INSTALLED, 'lwc'));
  for (const name of ['lwc', ...Object.keys(dependencies)]) {
    const [from, to] = [path.join(INSTALLED, name), path.join(projectDir, 'node_modules', name)];
    // It could be a link to the installed package.
    if (fs.existsSync(to)) throw new Error(`${to} is there already`);
    const [text, replacement] = alterations[name] ?? [];
    let isAltered = false;
    for (const file of filesOf(from)) {
      const code = fs.readFileSync(path.join(from, file), 'utf8').replaceAll(original, version);
      const altered = text && /\.c?js$/.test(file) ? code.replace(text, () => replacement) : code;
      isAltered ||= altered !== code;
      fs.mkdirSync(path.dirname(path.join(to, file)), { recursive: true });
      fs.writeFileSync(path.join(to, file), altered);
    }
    if (text && !isAltered) throw new Error(`${name} does not have the text ${text}`);
    linkOtherDependencies(from, to);
  }
  return projectDir;
}

function filesOf(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => /\.(?:c?js|json)$/.test(file) && !file.startsWith('node_modules'));
}

function linkOtherDependencies(from, to) {
  for (const name of Object.keys(manifestIn(from).dependencies ?? {})) {
    if (name.startsWith('@lwc/')) continue;
    const target = [path.join(from, 'node_modules', name), path.join(INSTALLED, name)].find(fs.existsSync);
    const place = path.join(to, 'node_modules', name);
    fs.mkdirSync(path.dirname(place), { recursive: true });
    fs.symlinkSync(target, place, 'junction');
  }
}
