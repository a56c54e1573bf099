import { defineResource } from '@filterspec/core';
import { describe, expect, test } from 'vitest';
import { createTable, idsOf, range, type Seed } from '../support/databases.js';
import { eachPair } from './support/pairs.js';

const WORDS = ['a', 'A', 'a ', 'é', 'É', 'e', 'B', null];

/** Column types whose own comparison is not the language's. */
const LOOSE_TYPES = {
  sqlite: { nocase: 'text COLLATE NOCASE', rtrim: 'text COLLATE RTRIM' },
  postgres: { linguistic: 'text', citext: 'citext', nondeterministic: 'text COLLATE loose' },
  mysql: {
    general: 'varchar(20)',
    unicode: 'varchar(20) COLLATE utf8mb4_unicode_ci',
    padded: 'varchar(20) COLLATE utf8mb4_bin',
    latin1: 'varchar(20) CHARACTER SET latin1',
    utf8mb3: 'varchar(20) CHARACTER SET utf8mb3',
  },
};

const AWKWARD = [
  ...[
    '$foo',
    '$$',
    '$1',
    ':name',
    ':...name',
    '?',
    '??',
    '\\?',
    "it's",
    'a"b\\c',
    '\\',
    '`',
    '--',
    '/*',
    '',
  ],
  ...['%_', 'xy', '[a]*', ' t.id ', 'Тест', 'ΟΔΟΣ', 'ab😀', 'ab', 'ab\n', '0', 'x'],
];

const LONG = ['c', 'a', 'b'].map((end) => 'x'.repeat(3000) + end);

const seed: Seed = async (knex, engine) => {
  if (engine === 'postgres') {
    await knex.raw('CREATE EXTENSION citext');
    await knex.raw(
      "CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false)",
    );
  }
  const names = Object.keys(LOOSE_TYPES[engine]);
  const rowsOf = (words: unknown[]) => words.map((word) => names.map(() => word));
  await createTable(knex, 'words', LOOSE_TYPES[engine], rowsOf(WORDS));
  await createTable(knex, 'uses', LOOSE_TYPES[engine], rowsOf(['a', 'É']));
  const exact = engine === 'mysql' ? 'varchar(20) COLLATE utf8mb4_unicode_ci' : 'text';
  await createTable(
    knex,
    'awkward',
    { word: exact },
    AWKWARD.map((word) => [word]),
  );
  await createTable(
    knex,
    'long',
    { word: 'text' },
    LONG.map((word) => [word]),
  );
  await createTable(knex, 'codes', { word: 'char(4)' }, [['ab'], ['AB'], ['abcd']]);
  for (const name of names) {
    await knex.schema.alterTable('words', (table) => table.index(name));
  }
  await knex.schema.alterTable('awkward', (table) => table.index('word'));
};

const wordsIn = (table: string, column = 'word', options = {}) =>
  defineResource({
    table,
    fields: { id: 'integer', word: { type: 'string', column, ...options } },
  });

eachPair(seed, (pair, { engine }) => {
  describe.each(Object.keys(LOOSE_TYPES[engine]))('a %s column', (column) => {
    const words = defineResource({
      ...wordsIn('words', column).definition,
      relations: { uses: { many: wordsIn('uses', column), on: { [column]: column } } },
      facets: true,
    });

    test('compares by code point', async () => {
      const cases = {
        "word eq 'a'": [1],
        "word in ('é', 'b', '😀', 'Т')": [4],
        "word ne 'a'": [2, 3, 4, 5, 6, 7, 8],
        "word lt 'a'": [2, 7],
        "word startswith 'a'": [1, 3],
        "word contains '😀'": [],
        "word ieq 'é'": [4, 5],
        "word ieq 'a'": [1, 2],
      };
      for (const [filter, ids] of Object.entries(cases)) {
        expect(await pair.ids(words, { filter }), filter).toEqual(ids);
      }
    });

    test('sorts and groups by code point', async () => {
      expect(await pair.ids(words, 'sort=word')).toEqual([2, 7, 1, 3, 6, 5, 4, 8]);
      expect(await pair.walk(words, { sort: '-word', limit: 3 })).toEqual([4, 5, 6, 3, 1, 7, 2, 8]);
      expect((await pair.paginate(words, 'facets=word')).facets?.word).toHaveLength(WORDS.length);
    });

    // MariaDB would reuse for "A" what a subquery found for "a".
    test('joins by code point', async () => {
      expect(await pair.ids(words, { filter: 'uses any (true)' })).toEqual([1, 5]);
      expect(await pair.ids(words, { filter: 'count(uses) eq 0 or uses.id eq 2' })).toEqual([
        2, 3, 4, 5, 6, 7, 8,
      ]);
      const { data } = await pair.paginate(words, 'include=uses&limit=5');
      expect(data.map(({ uses }) => idsOf(uses as object[]))).toEqual([[1], [], [], [], [2]]);
    });
  });

  test('collation: "database" uses the column’s own comparison', async () => {
    const column = { sqlite: 'nocase', postgres: 'citext', mysql: 'padded' }[engine];
    const words = wordsIn('words', column, { collation: 'database' });
    expect(await pair.ids(words, { filter: "word eq 'a'" })).toEqual(
      engine === 'mysql' ? [1, 3] : [1, 2],
    );
  });

  const awkward = wordsIn('awkward');
  const found = async (op: string, value: unknown) =>
    (await pair.ids(awkward, { filter: { op, field: 'word', value } })).map(
      (id) => AWKWARD[Number(id) - 1],
    );
  const findsEach = async () => {
    for (const word of AWKWARD) {
      expect(await found('eq', word)).toEqual([word]);
    }
    expect(await found('contains', '\\')).toEqual(['\\?', 'a"b\\c', '\\']);
    expect(await found('contains', '%_')).toEqual(['%_']);
    expect(await found('icontains', 'тест')).toEqual(['Тест']);
  };

  test('placeholders, quotes and wildcards in a value are text', findsEach);

  test.runIf(engine !== 'sqlite')(
    'so they are when the session reads backslashes the other way',
    async () => {
      const [change, restore] =
        engine === 'mysql'
          ? ["SET sql_mode = 'NO_BACKSLASH_ESCAPES'", 'SET sql_mode = DEFAULT']
          : ['SET standard_conforming_strings = off', 'SET standard_conforming_strings = on'];
      await pair.run(change);
      await findsEach().finally(() => pair.run(restore));
    },
  );

  test('patterns keep emoji, line ends and final sigma apart', async () => {
    expect(await found('startswith', 'ab')).toEqual(['ab😀', 'ab', 'ab\n']);
    expect(await found('iendswith', 'AB')).toEqual(['ab']);
    expect(await found('ieq', 'οδος')).toEqual(['ΟΔΟΣ']);
    expect(await found('like', 'ab_')).toEqual(['ab😀', 'ab\n']);
    expect(await found('contains', '[a]*')).toEqual(['[a]*']);
  });

  test('a number and the empty string compare as text', async () => {
    expect(await found('eq', 0)).toEqual(['0']);
    expect(await pair.ids(awkward, { filter: "word in ('')" })).toEqual([AWKWARD.indexOf('') + 1]);
  });

  test('strings that differ only after max_sort_length are sorted', async () => {
    expect(await pair.ids(wordsIn('long'), 'sort=word')).toEqual([2, 3, 1]);
    expect(await pair.walk(wordsIn('long'), { sort: '-word', limit: 1 })).toEqual([1, 3, 2]);
  });

  test('a char(n) column is read without its padding', async () => {
    const codes = wordsIn('codes');
    expect((await pair.paginate(codes, { filter: "word eq 'ab'" })).data).toEqual([
      { id: 1, word: 'ab' },
    ]);
    expect(await pair.ids(codes, { filter: "word eq 'ab ' or word like '____'" })).toEqual([3]);
    expect(await pair.ids(codes, { filter: "word iendswith 'b'" })).toEqual(range(2));
  });
});
