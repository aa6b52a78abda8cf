import { build } from 'quayside';
import { expect, test } from 'vitest';
import { appShowing } from '../support/app.js';
import { project } from '../support/project.js';

test('a plugin that watches a virtual id does not keep the cache from serving', async () => {
  const watcher = {
    name: 'watcher',
    cacheKey: '1',
    buildStart() {
      this.addWatchFile('\0virtual');
    },
  };
  const config = { projectDir: project(appShowing('1')), compilerConfig: { plugins: [watcher] } };
  await build(config);
  const { success, profile } = await build(config, { profile: true });
  expect([success, profile.shortcutsOff]).toEqual([true, []]);
});
