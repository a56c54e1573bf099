// Uses the packages in a project that has just installed them.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { DRIVERS } from './drivers.mjs';
import { npm, run } from './run.mjs';
import { ENTRY_POINTS, ROOT } from './workspaces.mjs';

function readTemplate(name) {
  return readFileSync(new URL(`consumer/${name}`, import.meta.url), 'utf8');
}

/** The source of a module that imports every entry point. */
function entriesModule(paths) {
  const names = paths.map((_, index) => `entry${index}`);
  return [
    ...paths.map((path, index) => `import * as ${names[index]} from '@filterspec/${path}';`),
    `export const entries = [${names}];`,
    "export * as fetchEntry from '@filterspec/client/fetch';",
  ].join('\n');
}

function writeProgram(project, prefix) {
  let paths = ENTRY_POINTS.map(({ path }) => path);
  if (prefix === 'filterspec/') {
    // The root package does not export the SQL layer.
    paths = paths.filter((path) => path !== 'sql');
  }
  const app = readTemplate('app.ts');
  const entries = entriesModule(paths);
  const files = {
    'app.mts': app,
    'app.cts': app,
    'entries.mts': entries,
    'entries.cts': entries,
    'main.mts': readTemplate('main.mts'),
  };
  for (const [name, code] of Object.entries(files)) {
    writeFileSync(join(project, name), code.replaceAll('@filterspec/', prefix));
  }
}

function createDatabase(project) {
  // Linking the checkout's SQLite drivers saves the minutes that compiling them again would take.
  for (const name of Object.keys(DRIVERS)) {
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  new Sqlite(join(project, 'music.sqlite'))
    .exec('CREATE TABLE tracks (id integer PRIMARY KEY, name text)')
    .exec("INSERT INTO tracks VALUES (1, 'Alive'), (2, 'Dusk'), (3, 'Live at Dawn')")
    .close();
}

function tsc(project, flags) {
  const args = `--strict --target es2022 --types node ${flags}`.split(' ');
  return npm(project, 'exec', '--no', '--', 'tsc', ...args);
}

async function checkLibraries(project) {
  // Without `skipLibCheck`, our declaration files are checked too. `--declaration` fails if a
  // user's export has a type of ours that cannot be named.
  await tsc(project, '--module node16 --declaration --outDir out main.mts');
  await tsc(project, '--module esnext --moduleResolution bundler --noEmit app.mts entries.mts');
  await run(project, process.execPath, 'out/main.mjs');
}

async function checkCommand(project) {
  const request = ['query', 'music.sqlite', 'tracks', 'name icontains LIVE and id gt 1', '--json'];
  const output = await npm(project, 'exec', '--no', '--offline', '--', 'filterspec', ...request);
  const { data } = JSON.parse(output);
  assert.deepEqual(data, [{ id: 3, name: 'Live at Dawn' }]);
}

/**
 * Compiles and runs a program, and the CLI, in `project`. Throws if either fails.
 * `prefix` is what stands before `core` in an import: `@filterspec/` or `filterspec/`.
 */
export async function useInstalled(project, prefix) {
  writeProgram(project, prefix);
  createDatabase(project);
  await checkLibraries(project);
  await checkCommand(project);
}
