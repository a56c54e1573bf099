import { expect, test } from 'vitest';
import { jsonFile, run, SHOP, useDatabases } from './cli.js';

const databases = useDatabases(SHOP, ['sqlite']);
const query = (...args) => run('query', databases.sqlite.url, ...args);

const config = {
  limits: { limit: 2 },
  tables: {
    item: {
      guard: 'price lt 50',
      defaultSort: '-id',
      columns: { name: { capabilities: ['matches'] } },
    },
    maker: { fields: ['name'], relations: [] },
  },
};

test('narrows and enables', async () => {
  const ask = async (...args) =>
    JSON.parse((await query(...args, '--json', '--config', jsonFile(config))).stdout);
  expect((await ask('item', '--select', 'id,maker')).data).toEqual(
    [2, 1].map((id) => ({ id, maker: { name: 'Acme' } })),
  );
  expect((await ask('item', "name matches 'a.*'")).data).toMatchObject([{ id: 1 }]);
  expect((await ask('maker', '-q', 'hush')).data).toEqual([]);
  const { errors } = await ask(
    'maker',
    "secret eq a or count(item) eq 1 or name matches 'a'",
    '--limit',
    '3',
  );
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
  [
    { tables: { item: { columns: { id: { capabilities: ['matches'] } } } } },
    /field "id".*no capability "matches"/,
  ],
  [{ tables: { item: {}, maker: { guard: 'nope eq 1' } } }, /"maker".*guard.*"nope"/],
  [{ tables: { item: { guard: 'id 1' } } }, /"item".*guard is not a filter/],
])('a fault in it is one line: %#', async (content, message) => {
  const { code, stderr } = await query('item', '--config', jsonFile(content));
  expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
});
