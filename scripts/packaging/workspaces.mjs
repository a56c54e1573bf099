import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The top of the repository. */
export const ROOT = resolve(fileURLToPath(import.meta.url), '../../..');

/** The package.json in a folder. */
export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** The published packages. `name` is the folder's, such as `core`. */
export const PACKAGES = readdirSync(join(ROOT, 'packages'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => join(ROOT, 'packages', entry.name))
  .map((folder) => ({ name: basename(folder), folder, manifest: readManifest(folder) }));

/** Every module that can be imported. `path` follows `@filterspec/`, such as `core/backend`. */
export const ENTRY_POINTS = PACKAGES.flatMap(({ name, folder, manifest }) =>
  Object.entries(manifest.exports)
    .filter(([, targets]) => typeof targets === 'object')
    .map(([subpath, targets]) => ({ path: posix.join(name, subpath), name, folder, targets })),
);
