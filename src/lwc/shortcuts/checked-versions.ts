/** The versions of LWC whose output the short cuts have been compared with, in `test/fast-path`. */
export const CHECKED_VERSIONS = new Set(['8.28.2', '9.5.3']);
