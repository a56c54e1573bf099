// Fails if a package's source imports what its place in the architecture forbids, or what it does not declare.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';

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
const IMPORT =
  /^(?:import|export)(\s+type)?\s[^;'"]*?\bfrom '([^']+)'|^import '([^']+)'|\bimport\('([^']+)'\)/gm;

function faultOf(folder, manifest, file, specifier, isTypeOnly) {
  if (specifier.startsWith('.')) {
    return relative(folder, resolve(dirname(file), specifier)).startsWith('..')
      ? 'is outside the package'
      : undefined;
  }
  if (specifier.startsWith('node:')) {
    return RUN_IN_BROWSERS.includes(folder) && !isTypeOnly
      ? 'does not run in a browser'
      : undefined;
  }
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)[0];
  if (name.startsWith('@filterspec/') && !ALLOWED[folder].includes(name.split('/')[1])) {
    return 'is across a boundary';
  }
  const isDeclared = name in { ...manifest.dependencies, ...manifest.peerDependencies };
  return isDeclared || manifest.private ? undefined : 'is not a dependency';
}

const faults = Object.keys(ALLOWED).flatMap((folder) => {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const sources = readdirSync(join(folder, 'src'), { recursive: true }).filter((name) =>
    /(?<!\.test)\.tsx?$/.test(name),
  );
  return sources.flatMap((name) => {
    const file = join(folder, 'src', name);
    return [...readFileSync(file, 'utf8').matchAll(IMPORT)].flatMap(([, type, ...specifiers]) => {
      const specifier = specifiers.find(Boolean);
      const fault = faultOf(folder, manifest, file, specifier, type !== undefined);
      return fault === undefined ? [] : [`${file}: "${specifier}" ${fault}.`];
    });
  });
});

for (const fault of faults) {
  console.error(fault);
}
process.exitCode = faults.length > 0 ? 1 : 0;
