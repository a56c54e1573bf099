import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isAvailable } from '@filterspec/conformance/databases';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { AVAILABLE, databaseWith, jsonFile, run, runFile, SHOP, scratchFolder } from './cli.js';

const databases = {};
beforeAll(async () => {
  for (const engine of AVAILABLE) databases[engine] = await databaseWith(engine, SHOP);
});
afterAll(() => Promise.all(Object.values(databases).map((database) => database.drop())));

const query = (...args) => run('query', databases.sqlite.url, ...args);
const failure = (code, line) => ({ code, stdout: '', stderr: `filterspec: ${line}\n` });

describe.each(AVAILABLE)('on %s', (engine) => {
  test('query prints a table that a terminal cannot act on', async () => {
    expect(await run('query', databases[engine].url, 'item', '--sort', '-price', '--count')).toEqual({
      code: 0,
      stdout: [
        'id  name                   price  added                     maker_id',
        '--  --------------------  ------  ------------------------  --------',
        ' 3  a\\u001b[2J\\u009bb\\nc  100.00  NULL                             2',
        ' 1  anvil                  10.50  2024-03-10T23:30:00.000Z         1',
        ' 2  日本                    2.00  NULL                             1',
        '',
      ].join('\n'),
      stderr: 'filterspec: 3 rows of 3.\n',
    });
  });

  test('explain prints the AST, the SQL, the plan and an index', async () => {
    const { code, stdout } = await run('explain', databases[engine].url, 'item', 'name IEQ anvil', '--sort', 'name');
    expect(code).toBe(0);
    expect(stdout).toContain(`Query\n  filter: name ieq 'anvil'\n  sort: name\n\nAST\n  {"op":"ieq"`);
    expect(stdout).toMatch(/\nSQL\n {2}SELECT .*item.*\nPlan\n {2}\S.*\nIndexes that would help\n.*INDEX/s);
  });
});

describe('query', () => {
  test('--json is the response body, with control codes escaped', async () => {
    const { stdout } = await query('item', 'maker.name eq Bolt', '--select', 'name', '--select', 'id', '--json');
    expect(JSON.parse(stdout).data).toEqual([{ name: 'a\u001b[2J\u009bb\nc', id: 3 }]);
    expect(stdout).not.toContain('\u009b');
  });

  test('prints groups and facets', async () => {
    const { stdout } = await query(
      'item',
      '--group',
      'maker.name',
      '--aggregate',
      'sum(price)',
      '--having',
      'count() gt 1',
    );
    expect(stdout).toBe('maker.name  sum(price)\n----------  ----------\nAcme             12.50\n');
    const facets = await query('item', '-q', 'ANV', '--facets', 'maker_id', '--limit', '0');
    expect(facets.stdout).toBe('maker_id  count()\n--------  -------\n       1        1\n');
  });

  test('the cursor that it prints leads on', async () => {
    const cursor = /--after (\S+)/.exec((await query('item', '-l', '2')).stderr)[1];
    expect((await query('item', '--after', cursor, '--select', 'id')).stdout).toBe('id\n--\n 3\n');
  });

  test('a refusal has carets, and exit code 1', async () => {
    expect(await query('item', 'nmae eq a', '--sort', 'id', '--sort', '-prize')).toEqual({
      code: 1,
      stdout: '',
      stderr: [
        'unknown_field in filter: There is no field "nmae".\n  nmae eq a\n  ^^^^\n  Try: name\n',
        'unknown_field in sort: There is no field "prize".\n  -prize\n   ^^^^^\n  Try: price\n',
      ].join('\n'),
    });
    const { code, stdout } = await query('item', '(', '--json');
    expect([code, JSON.parse(stdout).errors[0].code]).toEqual([1, 'syntax']);
  });

  test.each(['name==anvil', 'filter=name==anvil'])('--format rsql reads %s', async (text) => {
    expect((await query('item', text, '--format', 'rsql', '--select', 'id')).stdout).toBe('id\n--\n 1\n');
  });
});

describe('convert', () => {
  test('prints a query string that gives the same rows', async () => {
    const odata = "$filter=price gt 5 and name ne 'a%26b'&$orderby=price desc&$top=1&$select=id";
    const { stdout } = await run('convert', '--from', 'odata', odata);
    const native = [...new URLSearchParams(stdout.trim())].flatMap(([name, text]) =>
      name === 'filter' ? [text] : [`--${name}`, text],
    );
    expect(native).toContain("price gt 5 and name ne 'a&b'");
    expect((await query('item', ...native)).stdout).toBe('id\n--\n 3\n');
  });

  test('takes names from a table', async () => {
    const args = ['--db', databases.sqlite.url, '--table', 'item', '--json'];
    const { stdout } = await run('convert', '--from', 'scim', 'PRICE gt 5', ...args);
    expect(JSON.parse(stdout)).toEqual({ filter: 'price gt 5' });
  });

  test('shows a fault in the text that was given', async () => {
    const { code, stderr } = await run('convert', '--from', 'rsql', 'a==1;;');
    expect([code, stderr.split('\n').slice(1, 3)]).toEqual([1, ['  a==1;;', '       ^']]);
  });

  test('refuses text that the format would ignore', async () => {
    expect(await run('convert', '--from', 'restful_query', 'name=x')).toEqual(
      failure(2, 'This is not a query string in the restful_query format.'),
    );
  });
});

describe('the config file', () => {
  const config = {
    limits: { limit: 2 },
    tables: {
      item: { guard: 'price lt 50', defaultSort: '-id', columns: { name: { capabilities: ['matches'] } } },
      maker: { fields: ['name'], relations: [] },
    },
  };

  test('narrows and enables', async () => {
    const ask = async (...args) => JSON.parse((await query(...args, '--json', '--config', jsonFile(config))).stdout);
    expect((await ask('item', '--select', 'id,maker')).data).toEqual(
      [2, 1].map((id) => ({ id, maker: { name: 'Acme' } })),
    );
    expect((await ask('item', "name matches 'a.*'")).data).toMatchObject([{ id: 1 }]);
    expect((await ask('maker', '-q', 'hush')).data).toEqual([]);
    const { errors } = await ask('maker', "secret eq a or count(item) eq 1 or name matches 'a'", '--limit', '3');
    expect(errors.map(({ code }) => code)).toEqual([
      'unknown_field',
      'unknown_field',
      'operator_not_allowed',
      'limit_exceeded',
    ]);
  });

  const text = '{\r\n"tables": {"item": {"fields": ["id"], "guard": "name eq 日本"}}}';
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE without one', Buffer.from(text, 'utf16le').swap16()],
  ])('can be in %s', async (_, bytes) => {
    expect((await query('item', '--config', jsonFile(bytes))).stdout).toBe('id\n--\n 2\n');
  });

  test.each([
    [Buffer.from('{\n"tables": {},\n}'), /is not JSON: .* on line 3/],
    [Buffer.from('{"tables": {"é": {}}}', 'latin1'), /is neither UTF-8 nor UTF-16/],
    [{ tables: { item: { feilds: [] } } }, /tables\.item: Unrecognized key: "feilds"/],
    [{ tables: { items: {} } }, /no table "items"\. Did you mean "item"\?/],
    [{ tables: { item: { columns: { nmae: { hidden: true } } } } }, /no column "nmae" in "item"/],
    [{ tables: { item: { relations: ['makers'] } } }, /no relation "makers" in "item"/],
    [{ tables: { item: { columns: { id: { capabilities: ['matches'] } } } } }, /field "id".*no capability "matches"/],
    [{ tables: { item: {}, maker: { guard: 'nope eq 1' } } }, /"maker".*guard.*"nope"/],
    [{ tables: { item: { guard: 'id 1' } } }, /"item".*guard is not a filter/],
  ])('a fault in it is one line: %#', async (content, message) => {
    const { code, stderr } = await query('item', '--config', jsonFile(content));
    expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
  });
});

describe('failures', () => {
  test('a missing file is not created', async () => {
    const path = join(scratchFolder(), 'none.sqlite');
    expect(await run('query', path, 't')).toEqual(failure(3, `There is no file ${path}.`));
    expect(existsSync(path)).toBe(false);
  });

  test('a file that is not a database', async () => {
    const path = jsonFile({ some: 'text' });
    expect(await run('query', path, 't')).toEqual(failure(3, `Cannot read ${path}: it is not a SQLite database.`));
  });

  test('an unknown table', async () => {
    expect(await query('Item')).toEqual(failure(2, 'There is no table "Item". Did you mean "item"?'));
    expect(await query('maker', '--tables', 'item')).toEqual(failure(2, 'There is no table "maker".'));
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
    const url = Object.assign(new URL(databases[engine].url), { username: 'stranger', password: 'hunter2' });
    const { code, stderr } = await run('query', url.href, 'item');
    expect([code, stderr]).toEqual([3, expect.stringMatching(/^filterspec: Cannot read .*: the user [a-z ]+\.\n$/)]);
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
    expect(await run('query', '--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--facets') });
  });

  test('a missing driver', async () => {
    // An installation with every package but the driver. Only what looks for it has to be a copy.
    const root = fileURLToPath(new URL('../../..', import.meta.url));
    const folder = scratchFolder();
    mkdirSync(join(folder, 'node_modules'));
    for (const name of readdirSync(join(root, 'node_modules'))) {
      const [from, to] = [root, folder].map((base) => join(base, 'node_modules', name));
      if (name === 'knex') cpSync(from, to, { recursive: true });
      else if (name !== 'better-sqlite3') symlinkSync(from, to, 'junction');
    }
    cpSync(join(root, 'packages/cli'), join(folder, 'cli'), { recursive: true });
    writeFileSync(join(folder, 'a.sqlite'), '');
    expect(await runFile(join(folder, 'cli/bin/filterspec.js'), ['query', join(folder, 'a.sqlite'), 't'])).toEqual(
      failure(3, 'This database needs a driver. Install it beside filterspec: npm install better-sqlite3'),
    );
  });
});
