// Compiles the services and packages into dist/, and bundles the dashboard.

import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'vite';
import { BUILD_STAMP, inRoot, sourceDigest } from './stamps.js';

const digest = sourceDigest();
rmSync(inRoot('dist'), { recursive: true, force: true });
// Types are checked by `npm run typecheck`. Leaving that out here halves the wait for a first start.
const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [compiler, '--project', inRoot('.'), '--noCheck'], { stdio: ['ignore', 2, 2] });
rmSync(inRoot('dist/services/dashboard'), { recursive: true });
await build({
  root: inRoot('services/dashboard'),
  base: './',
  logLevel: 'warn',
  build: { outDir: inRoot('dist/dashboard'), emptyOutDir: true },
});
chmodSync(inRoot('dist/services/cli/main.js'), 0o755);
writeFileSync(BUILD_STAMP, digest);
