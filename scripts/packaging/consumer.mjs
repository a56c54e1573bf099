// Uses the packages in a project that has just installed them.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { DRIVERS } from './drivers.mjs';
import { npm, run } from './run.mjs';
import { ENTRY_POINTS, ROOT } from './workspaces.mjs';

const template = (name) => readFileSync(new URL(`consumer/${name}`, import.meta.url), 'utf8');

function entriesModule(paths) {
  const names = paths.map((_, index) => `entry${index}`);
  return [
    ...paths.map((path, index) => `import * as ${names[index]} from '@filterspec/${path}';`),
    `export const entries = [${names}];`,
    "export * as fetchEntry from '@filterspec/client/fetch';",
  ].join('\n');
}

function writeProgram(project, prefix) {
  // The root package has no subpath for the adapters' shared layer.
  const paths = ENTRY_POINTS.map(({ path }) => path).filter(
    (path) => path !== 'sql' || prefix !== 'filterspec/',
  );
  const [app, entries] = [template('app.ts'), entriesModule(paths)];
  const files = { 'app.mts': app, 'app.cts': app, 'entries.mts': entries, 'entries.cts': entries };
  for (const [name, code] of Object.entries({ ...files, 'main.mts': template('main.mts') })) {
    writeFileSync(join(project, name), code.replaceAll('@filterspec/', prefix));
  }
}

function createDatabase(project) {
  // The checkout's drivers are already compiled.
  for (const name of Object.keys(DRIVERS)) {
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  new Sqlite(join(project, 'music.sqlite'))
    .exec('CREATE TABLE tracks (id integer PRIMARY KEY, name text)')
    .exec("INSERT INTO tracks VALUES (1, 'Alive'), (2, 'Dusk'), (3, 'Live at Dawn')")
    .close();
}

async function checkLibraries(project) {
  const tsc = (flags) =>
    npm(
      project,
      'exec',
      '--no',
      '--',
      'tsc',
      ...`--strict --target es2022 --types node ${flags}`.split(' '),
    );
  // With skipLibCheck off, and declarations on, since a user's own must be able to name our types.
  await tsc('--module node16 --declaration --outDir out main.mts');
  await tsc('--module esnext --moduleResolution bundler --noEmit app.mts entries.mts');
  await run(project, process.execPath, 'out/main.mjs');
}

async function checkCommand(project) {
  const request = ['query', 'music.sqlite', 'tracks', 'name icontains LIVE and id gt 1', '--json'];
  const { data } = JSON.parse(
    await npm(project, 'exec', '--no', '--offline', '--', 'filterspec', ...request),
  );
  assert.deepEqual(data, [{ id: 3, name: 'Live at Dawn' }]);
}

/** `prefix` is what stands before `core` in an import. */
export async function useInstalled(project, prefix) {
  writeProgram(project, prefix);
  createDatabase(project);
  await checkLibraries(project);
  await checkCommand(project);
}
