import { expect, test } from 'vitest';
import { failure, run, SHOP, useDatabases } from './cli.js';

const databases = useDatabases(SHOP, ['sqlite']);
const query = (...args) => run('query', databases.sqlite.url, ...args);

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
