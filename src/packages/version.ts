import manifest from '../../package.json' with { type: 'json' };

/** The version of Quayside. */
export const version: string = manifest.version;
