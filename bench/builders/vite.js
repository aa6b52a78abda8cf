import fs from 'node:fs';
import path from 'node:path';
import { createServer } from 'vite';
import lwc from 'vite-plugin-lwc';
import { labelPlugin, officialOptions, writePage } from './peer-options.js';

const [root] = process.argv.slice(2);
if (!fs.existsSync(path.join(root, 'index.html'))) writePage(root);
const server = await createServer({
  root,
  configFile: false,
  logLevel: 'error',
  plugins: [
    labelPlugin(root),
    lwc({ ...officialOptions(path.join(root, 'modules')), defaultModules: undefined }),
  ],
  resolve: { alias: { lwc: '@lwc/engine-dom' } },
  // Its scan of dependencies cannot read templates.
  optimizeDeps: { noDiscovery: true },
  server: { host: '127.0.0.1', port: 0, fs: { strict: false } },
});
await server.listen();
console.log(server.resolvedUrls.local[0]);
