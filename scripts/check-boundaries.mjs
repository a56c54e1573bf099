// Fails if a package's source imports what its place in the architecture forbids, or what its
// package.json does not declare.
import { readdirSync, readFileSync } from 'node:fs';

import { dirname, join, relative, resolve } from 'node:path';
import { readManifest } from './packaging/workspaces.mjs';

const ADAPTER = ['core', 'sql'];
const ALL = ['core', 'sql', 'knex', 'sequelize', 'typeorm', 'client', 'http', 'compat'];

/** The filterspec packages that each folder may import. */
const ALLOWED = {
  'packages/core': [],
  'packages/sql': ['core'],
  'packages/knex': ADAPTER,
  'packages/sequelize': ADAPTER,
  'packages/typeorm': ADAPTER,
  'packages/client': ['core'],
  'packages/http': ['core'],
  'packages/compat': ['core'],
  'packages/cli': ALL,
  conformance: ALL,
  'apps/demo': ALL,
};

const RUN_IN_BROWSERS = ['packages/core', 'packages/client'];
const SOURCE_FILE = /(?<!\.test)\.tsx?$/;
const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;

/** `import … from 'x'` and `export … from 'x'`, then `import 'x'`, then `import('x')`. */
const IMPORT =
  /^(?:import|export)(?<type>\s+type)?\s[^;'"]*?\bfrom '(?<named>[^']+)'|^import '(?<bare>[^']+)'|\bimport\('(?<dynamic>[^']+)'\)/gm;

function importsIn(file) {
  const matches = [...readFileSync(file, 'utf8').matchAll(IMPORT)];
  return matches.map(({ groups }) => ({
    file,
    specifier: groups.named ?? groups.bare ?? groups.dynamic,
    isTypeOnly: groups.type !== undefined,
  }));
}

/** What is wrong with an import, as the end of a sentence, or undefined if nothing is. */
function faultOf(folder, manifest, { file, specifier, isTypeOnly }) {
  if (specifier.startsWith('.')) {
    const target = resolve(dirname(file), specifier);
    const isOutside = relative(folder, target).startsWith('..');
    return isOutside ? 'is outside the package' : undefined;
  }
  if (specifier.startsWith('node:')) {
    const breaksBrowsers = RUN_IN_BROWSERS.includes(folder) && !isTypeOnly;
    return breaksBrowsers ? 'does not run in a browser' : undefined;
  }
  const [name] = PACKAGE_NAME.exec(specifier);
  const [scope, nameInScope] = name.split('/');
  if (scope === '@filterspec' && !ALLOWED[folder].includes(nameInScope)) {
    return 'is across a boundary';
  }
  const isDeclared = name in { ...manifest.dependencies, ...manifest.peerDependencies };
  return isDeclared || manifest.private ? undefined : 'is not a dependency';
}

for (const folder of Object.keys(ALLOWED)) {
  const manifest = readManifest(folder);
  const sources = readdirSync(join(folder, 'src'), { recursive: true })
    .filter((name) => SOURCE_FILE.test(name))
    .map((name) => join(folder, 'src', name));
  for (const imported of sources.flatMap(importsIn)) {
    const fault = faultOf(folder, manifest, imported);
    if (fault !== undefined) {
      console.error(`${imported.file}: "${imported.specifier}" ${fault}.`);
      process.exitCode = 1;
    }
  }
}
