// Runs the built command, as users do. `npm test` builds it first.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createDatabase, ENGINES, isAvailable } from '@filterspec/conformance/databases';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

const BIN = fileURLToPath(new URL('../bin/filterspec.js', import.meta.url));

export const AVAILABLE = ENGINES.filter(isAvailable);

/** Far from UTC, and not by whole hours. */
const env = { ...process.env, TZ: 'Asia/Kathmandu' };

export function run(...args): Promise<{ code: number; stdout: string; stderr: string }> {
  return runFile(BIN, args);
}

export function runFile(file, args) {
  return new Promise((resolve) => {
    execFile(process.execPath, [file, ...args], { env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export async function serve(...args) {
  const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', ...args], { env });
  const exited = once(child, 'close');
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
  const url = /http:\S+/.exec(line)?.[0];
  if (url === undefined) {
    throw new Error(log);
  }
  return {
    url,
    child,
    log: () => log,
    get: (path, params = {}) => fetch(`${url}/${path}?${new URLSearchParams(params)}`),
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

/** Names are in double quotes on every engine. */
export async function databaseWith(engine, statements) {
  const database = await createDatabase(engine);
  for (const sql of statements) {
    await database.run(engine === 'mysql' ? sql.replaceAll('"', '`') : sql);
  }
  return database;
}

/** A folder that lasts until the test ends. */
export function scratchFolder(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'filterspec-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function jsonFile(content) {
  const path = join(scratchFolder(), 'file.json');
  writeFileSync(path, Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

export const SHOP = [
  'CREATE TABLE maker (id int PRIMARY KEY, name varchar(40) NOT NULL, secret varchar(40))',
  `CREATE TABLE item (id int PRIMARY KEY, name varchar(40), price decimal(8, 2), added timestamp NULL, maker_id int,
    FOREIGN KEY (maker_id) REFERENCES maker (id))`,
  "INSERT INTO maker VALUES (1, 'Acme', 'hush'), (2, 'Bolt', NULL)",
  `INSERT INTO item VALUES (1, 'anvil', 10.5, '2024-03-10 23:30:00', 1), (2, '日本', 2, NULL, 1),
    (3, 'a\u001b[2J\u009bb\nc', 100, NULL, 2)`,
];

/** The same tables on each engine, for as long as the test file runs. */
export function useDatabases(statements, engines = AVAILABLE) {
  const databases = {};
  beforeAll(async () => {
    for (const engine of engines) {
      databases[engine] = await databaseWith(engine, statements);
    }
  });
  afterAll(() => Promise.all(Object.values(databases).map((database) => database.drop())));
  return databases;
}

export const failure = (code, line) => ({ code, stdout: '', stderr: `filterspec: ${line}\n` });
