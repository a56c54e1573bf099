// Runs the example adapter of docs/adapters.md, as the page has it, through the property suite.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineResource } from '@filterspec/core';
import Sqlite from 'better-sqlite3';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { knexBackend } from '../../conformance/src/backends/knex.js';
import { createDatabase } from '../../conformance/src/databases/index.js';
import {
  type Backend,
  CALLER_RANGE,
  type Request,
  runSuite,
  TABLES,
} from '../../conformance/src/property/index.js';
import { PAGES } from './pages.js';
import { samplesOf } from './samples.js';

const RUNS = 400;

let paginate: (...args: unknown[]) => ReturnType<Backend['paginate']>;

beforeAll(async () => {
  const samples = PAGES.filter(({ path }) => path === join('docs', 'adapters.md')).flatMap(
    samplesOf,
  );
  const adapter = samples.find(({ file }) => file === 'adapter.ts');
  if (adapter === undefined) {
    throw new Error('docs/adapters.md has no block named adapter.ts.');
  }
  const folder = mkdtempSync(join(tmpdir(), 'filterspec-adapter-'));
  try {
    const file = join(folder, adapter.file);
    writeFileSync(file, adapter.code);
    ({ paginate } = await import(file));
  } finally {
    rmSync(folder, { recursive: true });
  }
});

function sourceOf({ resource, narrowed }: Request): { sql: string; values: unknown[] } {
  const wholeTable = `SELECT * FROM ${resource}`;
  if (!narrowed) {
    return { sql: wholeTable, values: [] };
  }
  const key = TABLES[resource][0].name;
  return {
    sql: `${wholeTable} WHERE ${key} < ? OR ${key} > ?`,
    values: [CALLER_RANGE.below, CALLER_RANGE.above],
  };
}

/** The Knex backend creates and loads the tables. The example reads them on its own connection. */
async function exampleBackend(): Promise<Backend> {
  const database = await createDatabase('sqlite');
  const tables = await knexBackend(database);
  const db = new Sqlite(database.url);
  return {
    name: 'example/sqlite',
    gaps: tables.gaps,
    load: tables.load,
    paginate: (request) =>
      paginate(db, sourceOf(request), tables.resources[request.resource], request.input, request),
    async close() {
      db.close();
      await tables.close();
    },
  };
}

test('the example adapter agrees with the evaluator', async () => {
  const backend = await exampleBackend();
  onTestFinished(() => backend.close());
  const { failures, coverage, refusals } = await runSuite([backend], { runs: RUNS, seed: 1 });
  expect(failures.join('\n')).toBe('');
  expect(coverage.cases).toBe(RUNS);
  expect(refusals).toBeLessThan(RUNS * 0.1);
});

test('each value stays with its mark when a part of the source is left out', async () => {
  const db = new Sqlite(':memory:');
  onTestFinished(() => void db.close());
  db.exec(`
    CREATE TABLE tracks (id integer PRIMARY KEY, name text);
    INSERT INTO tracks VALUES (1, 'a'), (2, '?'), (3, 'c'), (4, 'd');
  `);
  const tracks = defineResource({ table: 'tracks', fields: { id: 'integer' } });
  const sql = "SELECT id, ? AS label FROM tracks WHERE name <> '?' AND id < ? ORDER BY id * ?";

  const { data } = await paginate(db, { sql, values: ['x', 4, -1] }, tracks, 'filter=id gt 1');
  expect(data).toEqual([{ id: 3 }]);
  await expect(paginate(db, { sql, values: [4] }, tracks, '')).rejects.toThrow('one "?" for each');
});
