import fs from 'node:fs';
import path from 'node:path';
import { compileHtmlImports } from 'quayside/html-imports';
import { expect, test } from 'vitest';
import { project } from '../support/project.js';

test.each([
  [`/* why */ @import "a;.css"; @IMPORT url(b.css);`, 'p { top: 0 }'],
  [`@layer x, y; @import "a.css" layer(y);`, 'p { top: 0 }'],
  [`@import "a.css";`, 'p { top: 0'],
  [`@import "a.css";`, 'p { top: 0 } @import "late.css";'],
])('%s moves above the earlier stylesheets, and %s stays', async (imports, rest) => {
  const base = project({ 'a.html': `<style>b { left: 0 }</style><style>${imports}${rest}</style>` });
  await compileHtmlImports({ base, files: ['a.html'], out: 'out' });
  const lines = fs
    .readFileSync(path.join(base, 'out', 'components.css'), 'utf8')
    .trim()
    .split(/\s*\n\s*/);
  expect(lines).toEqual([imports, 'b { left: 0 }', rest]);
});
