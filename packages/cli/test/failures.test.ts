import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isAvailable } from '@filterspec/conformance/databases';
import { expect, test } from 'vitest';
import { failure, jsonFile, run, runFile, SHOP, scratchFolder, useDatabases } from './cli.js';

const databases = useDatabases(SHOP);
const query = (...args) => run('query', databases.sqlite.url, ...args);

test('a missing file is not created', async () => {
  const path = join(scratchFolder(), 'none.sqlite');
  expect(await run('query', path, 't')).toEqual(failure(3, `There is no file ${path}.`));
  expect(existsSync(path)).toBe(false);
});

test('a file that is not a database', async () => {
  const path = jsonFile({ some: 'text' });
  expect(await run('query', path, 't')).toEqual(
    failure(3, `Cannot read ${path}: it is not a SQLite database.`),
  );
});

test('an unknown table', async () => {
  expect(await query('Item')).toEqual(failure(2, 'There is no table "Item". Did you mean "item"?'));
  expect(await query('maker', '--tables', 'item')).toEqual(
    failure(2, 'There is no table "maker".'),
  );
});

test.each([
  ['postgres', 'PostgreSQL'],
  ['mysql', 'MySQL'],
])('a refused connection to %s', async (scheme, product) => {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const host = `127.0.0.1:${probe.address().port}`;
  await once(probe.close(), 'close');
  expect(await run('query', `${scheme}://ann:hunter2@${host}/shop`, 't')).toEqual(
    failure(3, `Cannot read ${product} at ${host}: the connection was refused.`),
  );
});

test.each(['postgres', 'mysql'].filter(isAvailable))('a refused login to %s', async (engine) => {
  const url = Object.assign(new URL(databases[engine].url), {
    username: 'stranger',
    password: 'hunter2',
  });
  const { code, stderr } = await run('query', url.href, 'item');
  expect([code, stderr]).toEqual([
    3,
    expect.stringMatching(/^filterspec: Cannot read .*: the user [a-z ]+\.\n$/),
  ]);
  expect(stderr).not.toMatch(/stranger|hunter2/);
});

test.each([
  [['query', 'postgres://ann:hunter2/x@127.0.0.1/shop', 't']],
  [['query', 'postgres://ann:12/hunter2@127.0.0.1/shop', 't']],
  [['query', 'postgres:/ann:hunter2@127.0.0.1/shop', 't']],
  [['query', 'host=127.0.0.1 password=hunter2', 't']],
  [['query', 'oracle://ann:hunter2@127.0.0.1/shop', 't']],
  [['postgres://ann:hunter2@127.0.0.1/shop']],
])('a password in %j is not echoed', async (args) => {
  const { stderr } = await run(...args);
  expect(stderr).toMatch(/^filterspec: .*\n$/);
  expect(stderr).not.toContain('hunter2');
});

test('wrong usage has exit code 2, and help has 0', async () => {
  expect(await query('item', 'id', 'eq', '1')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Put quotes'),
  });
  expect(await run('serve', 'x', '--port', '99999')).toMatchObject({ code: 2 });
  expect(await run('query', '--help')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--facets'),
  });
});

const root = fileURLToPath(new URL('../../..', import.meta.url));

/**
 * An installation with every package but the SQLite driver. Only what looks for it has to be a
 * copy.
 */
function installWithoutDriver() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(root, 'node_modules'))) {
    const [from, to] = [root, folder].map((base) => join(base, 'node_modules', name));
    if (name === 'knex') {
      cpSync(from, to, { recursive: true });
    } else if (name !== 'better-sqlite3') {
      symlinkSync(from, to, 'junction');
    }
  }
  cpSync(join(root, 'packages/cli'), join(folder, 'cli'), { recursive: true });
  writeFileSync(join(folder, 'a.sqlite'), '');
  return folder;
}

const queryIn = (folder) =>
  runFile(join(folder, 'cli/bin/filterspec.js'), ['query', join(folder, 'a.sqlite'), 't']);

test('a missing driver', async () => {
  expect(await queryIn(installWithoutDriver())).toEqual(
    failure(
      3,
      'This database needs a driver. Install it beside filterspec: npm install better-sqlite3',
    ),
  );
});

test('a driver whose install script did not run', async () => {
  const folder = installWithoutDriver();
  for (const part of ['package.json', 'lib']) {
    const [from, to] = [root, folder].map((base) =>
      join(base, 'node_modules/better-sqlite3', part),
    );
    cpSync(from, to, { recursive: true });
  }
  expect(await queryIn(folder)).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('npm rebuild better-sqlite3'),
  });
});
