// Installs filterspec into empty projects, from tarballs and from git, and filters a SQLite database in each.
// The install from git takes the last commit. Usage: node scripts/check-install.mjs [tarballs] [git]
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { useInstalled } from './packaging/consumer.mjs';
import { npm, pack } from './packaging/run.mjs';
import { ROOT, readManifest } from './packaging/workspaces.mjs';

const ORMS = ['knex', 'sequelize', 'typeorm'];
const locked = (name) => `${name}@${readManifest(join(ROOT, 'node_modules', name)).version}`;
const USERS_PACKAGES = [...ORMS.map(locked), locked('@types/node'), 'typescript@5'];

const folder = mkdtempSync(join(tmpdir(), 'filterspec-install-'));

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
  return Object.keys(packages).flatMap((path) => path.split('node_modules/').slice(1).slice(-1));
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
  await useInstalled(await install('tarballs', ...paths, ...USERS_PACKAGES), '@filterspec/');
}

async function fromGit() {
  // An npm that knows `allowScripts` must manage without a compiler.
  if ((await npm(folder, 'config', 'get', 'strict-allow-scripts')).trim() !== 'undefined') {
    process.env.CXX = 'false';
  }
  await useInstalled(
    await install('git', `git+${pathToFileURL(ROOT)}`, ...USERS_PACKAGES),
    'filterspec/',
  );
}

const WAYS = { tarballs: fromTarballs, git: fromGit };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS);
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
}
process.exitCode = failures.length > 0 ? 1 : 0;
