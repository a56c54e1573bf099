import { describe, expect, test } from 'vitest';
import { AVAILABLE, jsonFile, useDatabases } from './cli.js';
import { inspect, inspectNew } from './inspect.js';

const databases = useDatabases([
  'CREATE TABLE t (id int PRIMARY KEY, v time(6), note varchar(20))',
  `INSERT INTO t VALUES (1, '09:00:00', '9:30'), (2, '09:30:00.5', 'noon'),
    (3, '17:00:00', '10:00'), (4, NULL, NULL), (5, '24:00:00', NULL)`,
]);

/** By `sort=v`, from the release that served these columns as strings. */
const CURSORS = [
  ['aMDMyNDJiNTRbIjA5OjAwOjAwIiwxXQ', [2, 3, 5, 4]],
  ['aOGZhNzdiM2VbIjA5OjAwOjAwLjAwMDAwMCIsMV0', [2, 3, 5, 4]],
  ['aNmI2YjU3NGJbIjA5OjMwOjAwLjUwMDAwMCIsMl0', [3, 5, 4]],
];

const idsOf = (rows) => rows.map(({ id }) => id);
const configOf = (table) => ({ config: jsonFile({ tables: { t: table } }) });

describe.each(AVAILABLE)('a TIME column of %s', (engine) => {
  const using = (table, check) => inspect(databases[engine].url, configOf(table), check);

  test('is a time that answers what a string did', () =>
    using({}, async ({ rows }) => {
      for (const [input, ids] of [
        [{ filter: "v between '09:00' and '17:00'" }, [1, 2, 3]],
        [{ filter: "v ge '17'" }, [3, 5]],
        [{ filter: "v lt '1'" }, [1, 2]],
        [{ filter: "v le '17:99' and v ne ''" }, [1, 2, 3]],
        [{ filter: "v gt '' and v lt 'z'" }, [1, 2, 3, 5]],
        [{ filter: "v like '__:30%' or v is blank" }, [2, 4]],
        [{ q: '17:00' }, [3]],
        ...CURSORS.map(([after, ids]) => [{ sort: 'v', after }, ids]),
      ]) {
        expect.soft(idsOf(await rows('t', input)), JSON.stringify(input)).toEqual(ids);
      }
      const after = 'aMzdmMTk3ZTNbIjA5OjAwOjAwLjAwMDAwMCJd';
      expect(await rows('t', { group: 'v', after, limit: 1 })).toEqual([{ v: '09:30:00.5' }]);
    }));

  test('takes the options of a string', () => {
    const v = { collation: 'database', capabilities: ['matches', 'fulltext'], operators: ['like'] };
    return using({ columns: { v }, guard: "v matches '[01].*'" }, async ({ rows }) => {
      expect(idsOf(await rows('t', { filter: "v matches '09:[0-9:]+'" }))).toEqual([1]);
    });
  });

  test('stays a string if the config says so', () =>
    using({ columns: { v: { type: 'string' } } }, async ({ rows }) => {
      expect(idsOf(await rows('t', { filter: "v le '17:00'" }))).toEqual([1, 2]);
    }));

  test.each([
    [undefined, [1, 2]],
    ['time', [1, 2, 3]],
  ])('of type %s is guarded as it was, or as a time', (type, ids) =>
    using({ columns: { v: { type } }, guard: "v le '17:00'" }, async ({ rows }) => {
      expect(idsOf(await rows('t'))).toEqual(ids);
    }),
  );

  test('can be declared on text', () =>
    using({ columns: { note: { type: 'time' } } }, async ({ rows }) => {
      const found = await rows('t', { sort: 'note', limit: 3 });
      expect(found.map(({ note }) => note)).toEqual(['09:30:00', '10:00:00', null]);
    }));
});

test('on SQLite, a cursor that holds junk loses no row', () => {
  const statements = [
    'CREATE TABLE t (id int PRIMARY KEY, v time)',
    "INSERT INTO t VALUES (1, ''), (2, '9:30'), (3, 'noon'), (4, '10:00'), (5, NULL)",
  ];
  return inspectNew('sqlite', statements, async ({ rows }) => {
    const after = async (cursor) => idsOf(await rows('t', { sort: 'v', after: cursor }));
    expect(await after('aZDViYTA2ZGNbIiIsMV0')).toEqual([2, 4, 1, 3, 5]);
    expect(await after('aYTBkMTQ2MzlbIm5vb24iLDNd')).toEqual([1, 3, 5]);
  });
});

test('on SQLite, the times that Rails writes answer the filters that their texts did', () => {
  const statements = [
    'CREATE TABLE t (id int PRIMARY KEY, v time)',
    "INSERT INTO t VALUES (1, '2000-01-01 21:00:00'), (2, '2000-01-01 09:30:00.500000')",
  ];
  return inspectNew('sqlite', statements, async ({ rows }) => {
    expect((await rows('t', { sort: 'v' })).map(({ v }) => v)).toEqual(['09:30:00.5', '21:00:00']);
    const ids = async (filter) => idsOf(await rows('t', { filter }));
    expect(await ids("v lt '10:00'")).toEqual([2]);
    expect(await ids("v eq '2000-01-01 21:00:00'")).toEqual([1]);
    expect(await ids("v ge '2000-01-01 09'")).toEqual([1, 2]);
  });
});

test('an enum keeps the order in which the config file names its values', () => {
  const config = jsonFile(
    Buffer.from(`{"tables": {"t": {"columns": {"v":
      {"type": "enum", "values": {"10": 1, "a\\":": 3, "2": 2}, "order": "declared"}}}}}`),
  );
  const statements = [
    'CREATE TABLE t (id int PRIMARY KEY, v int)',
    'INSERT INTO t VALUES (1, 2), (2, 1), (3, 3)',
  ];
  const check = async ({ rows }) => {
    expect((await rows('t', { sort: 'v' })).map(({ v }) => v)).toEqual(['10', 'a":', '2']);
  };
  return inspectNew('sqlite', statements, check, { config });
});

test.runIf(AVAILABLE.includes('postgres')).each(['timetz', 'interval'])(
  'a column of %s is left out, and cannot be declared a time',
  async (type) => {
    const statements = [`CREATE TABLE t (id int PRIMARY KEY, v ${type})`];
    await inspectNew('postgres', statements, ({ notes }) => expect(notes).toHaveLength(1));
    const config = configOf({ columns: { v: { type: 'time' } } });
    const opened = inspectNew('postgres', statements, () => {}, config);
    await expect(opened).rejects.toThrow('cannot be read as time');
  },
);
