// Installs and builds, if either is out of date. It uses only Node itself, so that it works in a fresh clone.

import { spawnSync } from 'node:child_process';
import { inRoot, isBuilt, isInstalled } from './stamps.js';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Rosman needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

if (!isInstalled()) {
  console.error('Installing dependencies...');
  // No dependency needs its install script. These flags also undo those that a global install passes down.
  const flags = ['--include=dev', '--ignore-scripts', '--global=false', '--location=project', '--dry-run=false'];
  const { status } = spawnSync('npm', ['ci', ...flags, '--prefix', inRoot('.')], {
    cwd: inRoot('.'),
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!isBuilt()) {
  console.error('Building...');
  await import('./build.js');
}
