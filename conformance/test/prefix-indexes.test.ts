import { defineResource } from '@filterspec/core';
import { explain, paginate } from '@filterspec/knex';
import { expect, test } from 'vitest';
import { createTable, eachEngine, idsOf, range, type Seed } from './support/databases.js';

/** Those for which MariaDB's index is asked for a prefix. */
const INDEXED = [
  ...['general_ci', 'unicode_ci', 'unicode_520_ci', 'uca1400_ai_ci', 'bin'].flatMap((suffix) => [
    `utf8mb4_${suffix}`,
    `utf8mb3_${suffix}`,
  ]),
  'latin1_swedish_ci',
  'ascii_general_ci',
];
const OTHERS = ['utf8mb4_turkish_ci', 'utf8mb4_czech_ci', 'cp1251_general_ci', 'utf16_bin'];
const COLLATIONS = [...INDEXED, ...OTHERS];

const PREFIXES = ['ab', 'Kis', 'ch', 'sks k', 'a_%!', 'é', 'Straße', 'žÿ', 'Иван', 'οδός', 'a b '];
const ENDINGS = ['', 'x', '😀', '\t', '\u0001', ' ', 'ÿÿ', '\uffff', '\u0301😀'];

const TEXTS = PREFIXES.flatMap((prefix) => [
  prefix,
  prefix.toLowerCase(),
  prefix.toUpperCase(),
  prefix.replace(/k/gi, '\u212a'),
  prefix.replace(/s/gi, 'ſ'),
]).flatMap((start) => ENDINGS.map((ending) => start + ending));

const charsetOf = (collation: string) => collation.split('_')[0];

const seed: Seed = async (knex) => {
  const texts = [...new Set(TEXTS), ...range(500).map((n) => `zz${n}`)];
  const rows = texts.map((text) => [text]);
  await createTable(knex, 'texts', { text: 'varchar(20) CHARACTER SET utf8mb4' }, rows);
  const columns = COLLATIONS.map(
    (name) => `${name} varchar(20) CHARACTER SET ${charsetOf(name)} COLLATE ${name}, KEY (${name})`,
  );
  await knex.raw(`CREATE TABLE words (id int PRIMARY KEY, ${columns})`);
  // A character set gets `?` for what it lacks.
  const converted = COLLATIONS.map((name) => `CONVERT(text USING ${charsetOf(name)})`);
  await knex.raw(`INSERT IGNORE INTO words SELECT id, ${converted} FROM texts`);
  await knex.raw('ANALYZE TABLE words');
};

const wordsIn = (column: string) =>
  defineResource({
    table: 'words',
    fields: {
      id: 'integer',
      word: { type: 'string', column },
      collated: { type: 'string', column, collation: 'database' },
      // No index is asked about a computed field.
      scanned: { type: 'string', sql: `CONCAT({${column}})` },
    },
  });

eachEngine(
  seed,
  (store) => {
    test.each(COLLATIONS)('the index of %s loses no row', async (collation) => {
      const words = wordsIn(collation);
      const ids = async (filter: string) => {
        const source = store.knex('words');
        return idsOf((await paginate(source, words, { filter, select: 'id', limit: 100 })).data);
      };
      expect(await ids("scanned istartswith 'AB'")).not.toEqual([]);
      for (const prefix of PREFIXES) {
        for (const op of ['startswith', 'istartswith', 'ieq']) {
          const expected = await ids(`scanned ${op} '${prefix}'`);
          expect(await ids(`word ${op} '${prefix}'`), `${op} ${prefix}`).toEqual(expected);
          if (op === 'startswith') {
            expect(await ids(`collated ${op} '${prefix}'`), `collated ${prefix}`).toEqual(expected);
          }
        }
      }
    });

    test('a column of another type than text matches too', async () => {
      const columns = { uid: 'uuid', address: 'inet6', bytes: 'varbinary(9)', kind: "enum('Abc')" };
      const row = ['abcdef00-0000-4000-8000-000000000000', 'abcd::1', 'Abc', 'Abc'];
      await createTable(store.knex, 'others', columns, [row]);
      for (const column of Object.keys(columns)) {
        const others = defineResource({
          table: 'others',
          fields: { id: 'integer', [column]: 'string' },
        });
        const filter = `${column} istartswith 'ABC' and not ${column} istartswith 'ké'`;
        const { data } = await paginate(store.knex('others'), others, { filter });
        expect(idsOf(data), column).toEqual([1]);
      }
    });

    test.each(INDEXED)('the index of %s serves caseless matches', async (collation) => {
      for (const filter of ["word ieq 'KIS'", "word istartswith 'STRA'", "word ilike 'Kis_x%'"]) {
        const { statements } = await explain(store.knex('words'), wordsIn(collation), {
          filter,
          select: 'id',
        });
        expect(statements[0].plan.join('\n'), filter).toMatch(`type=range`);
        expect(statements[0].plan.join('\n'), filter).toMatch(` key=${collation} `);
      }
    });
  },
  ['mysql'],
);
