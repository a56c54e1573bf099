// Installs filterspec into empty projects, from tarballs and from git, and filters a SQLite
// database in each. The install from git takes the last commit, not the working tree.
// Usage: node scripts/check-install.mjs [tarballs] [git]
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { useInstalled } from './packaging/consumer.mjs';
import { npm, pack } from './packaging/run.mjs';
import { ROOT, readManifest } from './packaging/workspaces.mjs';

/** Such as `knex@3.3.0`: the version that this checkout has installed. */
function atInstalledVersion(name) {
  const { version } = readManifest(join(ROOT, 'node_modules', name));
  return `${name}@${version}`;
}

const ORMS = ['knex', 'sequelize', 'typeorm'];
const USERS_PACKAGES = [
  ...ORMS.map(atInstalledVersion),
  atInstalledVersion('@types/node'),
  'typescript@5',
];

const folder = mkdtempSync(join(tmpdir(), 'filterspec-install-'));

/** Runs `npm install` in a new, empty project, and returns its folder. */
async function install(name, ...args) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{}');
  await npm(project, 'install', '--prefer-offline', '--no-audit', ...args);
  return project;
}

/** The names of all that npm would install along with some tarballs. */
async function pulledInBy(tarballs, names) {
  const paths = names.map((name) => tarballs[`@filterspec/${name}`].path);
  const project = await install(names.join('-'), '--package-lock-only', ...paths);
  const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
  // The keys are paths such as `node_modules/a/node_modules/b`, and '' for the project itself.
  return Object.keys(packages)
    .filter((path) => path.includes('node_modules/'))
    .map((path) => path.split('node_modules/').at(-1));
}

async function fromTarballs() {
  const tarballs = await pack(folder, '--workspaces');
  assert.deepEqual(await pulledInBy(tarballs, ['core', 'client']), [
    '@filterspec/client',
    '@filterspec/core',
  ]);
  for (const orm of ORMS) {
    const names = await pulledInBy(tarballs, ['core', 'sql', orm]);
    const orms = ORMS.filter((name) => names.includes(name));
    assert.deepEqual(orms, [orm]);
  }
  const paths = Object.values(tarballs).map(({ path }) => path);
  const project = await install('tarballs', ...paths, ...USERS_PACKAGES);
  await useInstalled(project, '@filterspec/');
}

async function fromGit() {
  // An npm that knows `allowScripts` must not compile the SQLite drivers. With `false` for the C++
  // compiler, the install fails if it tries. An older npm prints "undefined" for this setting.
  const setting = await npm(folder, 'config', 'get', 'strict-allow-scripts');
  if (setting.trim() !== 'undefined') {
    process.env.CXX = 'false';
  }
  const project = await install('git', `git+${pathToFileURL(ROOT)}`, ...USERS_PACKAGES);
  await useInstalled(project, 'filterspec/');
}

const WAYS = { tarballs: fromTarballs, git: fromGit };
const asked = process.argv.slice(2);
const chosen = asked.length > 0 ? asked : Object.keys(WAYS);
const results = await Promise.allSettled(
  chosen.map(async (way) => {
    assert.ok(Object.hasOwn(WAYS, way), `"${way}" is neither "tarballs" nor "git".`);
    await WAYS[way]();
    console.log(`From ${way}: import, require, types, three adapters and the CLI work.`);
  }),
);

const failures = results.filter(({ status }) => status === 'rejected');
for (const { reason } of failures) {
  console.error(reason.message);
}
if (failures.length === 0) {
  rmSync(folder, { recursive: true });
} else {
  console.error(`The projects are left in ${folder}.`);
  process.exitCode = 1;
}
