import { describe, expect, test } from 'vitest';
import { defineResource, evaluate } from '../index.js';

const fields = { id: 'integer', name: 'string', at: 'datetime', price: 'decimal' };
const open = defineResource({ table: 'things', fields });
const sealed = defineResource({
  table: 'things',
  fields: { ...fields, id: { type: 'integer', hidden: true } },
  cursorSecret: 'test',
});
const rows = [
  { id: 9007199254740993n, name: 'é😀', at: '2024-03-10T12:00:00.000001Z', price: '1.50' },
  { id: 2, name: null, at: null, price: '1.5' },
];
const sort = 'price,name,-at';

// Users store cursors. These must open in every later release.
describe.each([
  [
    'a',
    open,
    'aZDI0YzMyMDhbIjEuNSIsIsOp8J-YgCIsIjIwMjQtMDMtMTBUMTI6MDA6MDAuMDAwMDAxWiIsIjkwMDcxOTkyNTQ3NDA5OTMiXQ',
  ],
  [
    'b',
    sealed,
    'b42kRDEXyvZKRCNCuTYhAJU3JuxS6irRKgvFyvCTXf3JQS_EiV0trSRAf4aShXXrJj67In06ajlZ1mEs7x3SzqE1WVq4TXv7mPKAlSyHf-kW1JCoS2Qgi7a1ub3bm-tNXpjpdj5dL-UNTyuC10omxMrBdOJHn2273nwVfSZhT5SoWygRbHa3QQ4zoq8f6QSJ5gfzWq3crzx5Z78X6',
  ],
])('a stored cursor of format %s', (_, resource, cursor) => {
  test('still opens', () => {
    expect(evaluate(rows, resource, { sort, after: cursor, select: 'name' }).data).toEqual([
      { name: null },
    ]);
  });

  test('is refused with any one character changed, cut short, or under another sort', () => {
    const damaged = [...cursor].flatMap((char, i) => [
      cursor.slice(0, i) + (char === 'A' ? 'B' : 'A') + cursor.slice(i + 1),
      cursor.slice(0, Math.max(i, 1)),
    ]);
    for (const input of [
      ...damaged.map((after) => ({ sort, after })),
      { sort: 'price,name,at', after: cursor },
    ]) {
      expect(() => evaluate(rows, resource, input)).toThrow(
        expect.objectContaining({ code: 'invalid_cursor' }),
      );
    }
  });
});
