// Takes each short cut for templates and stylesheets, runs the result, and compares it with that of the slow way.
import { describe, expect, test } from 'vitest';
import { probeMarkup } from '../../src/lwc/shortcuts/probe/probe-markup.ts';
import { transformFile } from '../../src/lwc/transform/transform-file.ts';
import { installed } from '../support/project.js';
import { settingsFor, sourcesUnder, UNDER_TEST } from './under-test.js';

describe.each(UNDER_TEST)('with %s', (lwc) => {
  test.each([
    ['template', '.html'],
    ['style', '.css'],
  ])('the short cuts keep what a real %s does', async (kind, extension) => {
    const settings = settingsFor(lwc);
    const sources = sourcesUnder(installed('lightning-base-components/src'), extension).filter(
      ({ file, source }) => !file.includes('iconSvgTemplates') && source.length < 12_000,
    );
    const step = Math.floor(sources.length / 60);
    let compared = 0;
    for (const { file, source } of sources.filter((_, index) => index % step === 0)) {
      const job = { kind, source, file, filename: file, namespace: 'x', name: 'thing', scoped: false };
      if ((await transformFile(job, settings)).code === undefined) continue;
      expect(await probeMarkup(settings, [job]), file).toEqual([]);
      compared++;
    }
    expect(compared).toBeGreaterThan(40);
  });

  test.each([{}, { enableStaticContentOptimization: false, disableSyntheticShadowSupport: true }])(
    'the probe finds that they all agree in every API version, given %j',
    async (options) => {
      expect(await probeMarkup({ ...settingsFor(lwc, options), hasOwnApiVersions: true })).toEqual([]);
    },
  );
});
