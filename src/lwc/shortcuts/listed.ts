import releases from './releases.json' with { type: 'json' };

/** Whether a release of LWC has passed the tests in `test/fast-path`. `npm run lwc-releases` writes the list. */
export function isListed(version: string): boolean {
  return releases.passed.includes(version);
}
