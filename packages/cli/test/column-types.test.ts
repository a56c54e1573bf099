import { expect, test } from 'vitest';
import { AVAILABLE } from './cli.js';
import { inspectNew } from './inspect.js';

const UUID = '123e4567-e89b-12d3-a456-426614174000';

/**
 * A declared type, a stored value, the value in a response, and a condition that holds for it
 * alone.
 */
const COLUMNS = {
  sqlite: [
    ['UNSIGNED BIG INT', '9007199254740993', '9007199254740993', 'eq 9007199254740993'],
    ['NVARCHAR(2)', "'longer'", 'longer', 'icontains ONG'],
    ['DOUBLE PRECISION', '0.1', 0.1, 'eq 0.1'],
    ['NUMERIC(10, 2)', '1.5', '1.50', 'eq 1.5'],
    ['BOOLEAN', '1', true, 'eq true'],
    ['TINYINT(1)', '0', false, 'eq false'],
    ['DATETIME', "'2024-03-10 23:30:00'", '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['TIMESTAMP', '1710113400000', '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['DATE', "'2024-03-10 00:00:00'", '2024-03-10', 'eq 2024-03-10'],
    ['JSON', `'{"a": 1}'`, { a: 1 }, 'has key a'],
    ['TIME', "'12:30:00'", '12:30:00', "gt '12:00'"],
    ['BLOB'],
    ['POINT'],
    [''],
  ],
  postgres: [
    ['bigint', '9007199254740993', '9007199254740993', 'eq 9007199254740993'],
    ['real', '0.1', 0.1, 'eq 0.1'],
    ['numeric(10, 2)', '1.5', '1.50', 'eq 1.5'],
    ['numeric(5, -2)', '1200', '1200', 'eq 1200'],
    ['price', '1.5', '1.500', 'eq 1.5'],
    ['char(4)', "'ab'", 'ab', 'eq ab'],
    ['citext', "'Ab'", 'Ab', 'lt a'],
    ['text COLLATE "C"', "'Ab'", 'Ab', 'lt a'],
    ['mood', "'it''s'", "it's", `eq "it's"`],
    ['uuid', `'${UUID}'`, UUID, `eq '${UUID.toUpperCase()}'`],
    ['boolean', 'true', true, 'eq true'],
    ['date', "'2024-03-10'", '2024-03-10', 'eq 2024-03-10'],
    ['timestamp', "'2024-03-10 23:30:00.000001'", '2024-03-10T23:30:00.000001Z', 'eq 2024-03-10'],
    ['timestamptz', "'2024-03-11 01:30+02'", '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['time', "'12:30'", '12:30:00', "gt '12:00'"],
    ['cidr', "'10.0.0.0/8'", '10.0.0.0/8', "eq '10.0.0.0/8'"],
    ['json', `'{"a": 1}'`, { a: 1 }, 'has key a'],
    ['varchar(3)[]', "'{a,b}'", ['a', 'b'], 'has b'],
    ['int[]', "'{70000}'", [70000], 'has any (70000, 9000000000)'],
    ['mood[]', "'{calm}'", ['calm'], 'has calm'],
    ['labels', "'{a}'", ['a'], 'has a'],
    ['bytea'],
    ['point'],
    ['int[][]'],
    ['numeric[]'],
  ],
  mysql: [
    ['bigint unsigned', '18446744073709551615', '18446744073709551615', 'eq 18446744073709551615'],
    ['int unsigned', '4294967295', 4294967295, 'gt -1'],
    ['int(5) zerofill', '42', 42, 'eq 42'],
    ['tinyint(1)', '1', true, 'eq true'],
    ['bit(1)', '0', false, 'eq false'],
    ['float', '0.1', 0.1, 'eq 0.1'],
    ['decimal(10, 2)', '1.5', '1.50', 'eq 1.5'],
    ['varchar(9) CHARACTER SET latin1', "'É'", 'É', "ieq é and c ne '😀'"],
    ["enum('it''s', 'a\\\\b,c')", "'a\\\\b,c'", 'a\\b,c', `in ("it's", 'a\\b,c')`],
    ["set('b', 'a')", "'a,b'", 'b,a', 'contains a'],
    ['year', '1970', 1970, 'gt 99'],
    ['date', "'2024-03-10'", '2024-03-10', 'eq 2024-03-10'],
    ['datetime(6)', "'2024-03-10 23:30:00.000001'", '2024-03-10T23:30:00.000001Z', 'eq 2024-03-10'],
    ['timestamp NULL', 'FROM_UNIXTIME(1710113400)', '2024-03-10T23:30:00.000Z', 'eq 2024-03-10'],
    ['time', "'12:30'", '12:30:00', "gt '12:00'"],
    ['json', "JSON_OBJECT('a', 1)", { a: 1 }, 'has key a'],
    ['blob'],
    ['bit(8)'],
    ['point'],
  ],
};

const TYPES = {
  postgres: [
    'CREATE EXTENSION citext',
    "CREATE TYPE mood AS ENUM ('calm', 'it''s')",
    'CREATE DOMAIN amount AS numeric(9, 3)',
    'CREATE DOMAIN price AS amount',
    'CREATE DOMAIN labels AS text[]',
  ],
};

test.each(AVAILABLE)('each column type of %s is read and filtered, or reported', (engine) => {
  const columns = COLUMNS[engine];
  const tables = columns.flatMap(([declared, stored = 'NULL'], i) => [
    `CREATE TABLE t${i} (id int PRIMARY KEY, c ${declared})`,
    `INSERT INTO t${i} VALUES (1, ${stored}), (2, NULL)`,
  ]);
  const statements = [...(TYPES[engine] ?? []), ...tables];
  return inspectNew(engine, statements, async ({ rows, notes }) => {
    for (const [i, [declared, stored, value, condition]] of columns.entries()) {
      const isReported = notes.some((note) =>
        note.startsWith(`The column "c" of "t${i}" is left out`),
      );
      expect.soft(isReported, declared).toBe(stored === undefined);
      const found = await rows(`t${i}`, {
        filter: stored === undefined ? 'id eq 1' : `c ${condition}`,
      });
      expect.soft(found, declared).toEqual([{ id: 1, c: value }]);
    }
  });
});
