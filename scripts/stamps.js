// Digests of what the last install and the last build were made from.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export function inRoot(path) {
  return join(fileURLToPath(new URL('..', import.meta.url)), path);
}

export const BUILD_STAMP = inRoot('dist/.built-from');

export function sourceDigest() {
  const hash = createHash('sha256');
  const sources = ['packages', 'services'].flatMap((folder) =>
    readdirSync(inRoot(folder), { recursive: true }).map((file) => join(folder, file)),
  );
  for (const file of [...sources.sort(), 'tsconfig.json', 'package.json']) {
    if (!file.endsWith('.test.ts') && statSync(inRoot(file)).isFile())
      hash.update(file).update(readFileSync(inRoot(file)));
  }
  return hash.digest('hex');
}

export function isBuilt() {
  return existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === sourceDigest();
}

/** Whether every package that the lock file requires is installed, at its version. */
export function isInstalled() {
  const { packages } = JSON.parse(readFileSync(inRoot('package-lock.json'), 'utf8'));
  return Object.entries(packages).every(([path, { version, optional, devOptional }]) => {
    if (!path || optional || devOptional) return true;
    const manifest = inRoot(join(path, 'package.json'));
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}
