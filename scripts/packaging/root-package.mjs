// The root package is what `npm install git+…` gives: a copy of every package under dist/.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { build } from './run.mjs';
import { ENTRY_POINTS, PACKAGES, ROOT } from './workspaces.mjs';

const DIST = join(ROOT, 'dist');
/** `@filterspec/…` in quotes, after `from`, `import` or the parenthesis of a call. */
const SPECIFIER = /(?<=(?:\bfrom |\bimport |\()['"])@filterspec\/([^'"]+)/g;

function copyPackage({ name, folder, manifest }) {
  for (const entry of manifest.files) {
    cpSync(join(folder, entry), join(DIST, name, entry), { recursive: true });
  }
  const { version, type, sideEffects } = manifest;
  writeFileSync(join(DIST, name, 'package.json'), JSON.stringify({ version, type, sideEffects }));
}

function targetOf(path, condition) {
  if (path.endsWith('/package.json')) {
    return join(DIST, path);
  }
  const { name, targets } = ENTRY_POINTS.find((entry) => entry.path === path);
  return join(DIST, name, targets[condition]);
}

/** The copies import each other by relative path, so they share one core and need no registry. */
function linkImports(file) {
  const isCommonJs = relative(DIST, file).split(sep).includes('cjs');
  const condition = isCommonJs ? 'require' : 'import';
  const link = (_, path) => {
    const relativePath = relative(dirname(file), targetOf(path, condition));
    // An import has forward slashes on Windows too.
    return posix.join(...relativePath.split(sep));
  };
  writeFileSync(file, readFileSync(file, 'utf8').replace(SPECIFIER, link));
}

/** Builds the packages, and replaces dist/ with their copies. */
export async function assembleRootPackage() {
  await build();
  rmSync(DIST, { recursive: true, force: true });
  PACKAGES.forEach(copyPackage);
  for (const file of readdirSync(DIST, { recursive: true })) {
    if (/\.[jt]s$/.test(file)) {
      linkImports(join(DIST, file));
    }
  }
}
