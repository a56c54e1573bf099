// SQLite loses conditions on a union whose last branch has a right join.
import { defineResource } from '@filterspec/core';
import * as onKnex from '@filterspec/knex';
import * as onSequelize from '@filterspec/sequelize';
import * as onTypeorm from '@filterspec/typeorm';
import { DataTypes, Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { expect, onTestFinished, test } from 'vitest';
import { eachEngine, idsOf } from '../support/databases.js';

const UNION = `SELECT * FROM notes UNION ALL SELECT old.* FROM old
  RIGHT JOIN members ON members.tenant = old.tenant WHERE old.id > 0`;
const fields = { id: 'integer', tenant: 'integer', gone: 'integer' } as const;
const over = (table) => defineResource({ table, fields, guard: 'gone is null' });
const FILTER = 'filter=id ne 2';
const EXPECTED = [1, 4, 5];

async function seed(knex) {
  for (const statement of [
    'CREATE TABLE notes (id integer PRIMARY KEY, tenant integer, gone integer)',
    'CREATE TABLE old (id integer PRIMARY KEY, tenant integer, gone integer)',
    'CREATE TABLE members (tenant integer PRIMARY KEY)',
    'INSERT INTO notes VALUES (1, 1, NULL), (2, 1, NULL), (3, 2, 1), (4, 2, NULL)',
    'INSERT INTO old VALUES (5, 2, NULL), (6, 2, 1)',
    'INSERT INTO members VALUES (1), (2)',
    `CREATE VIEW every_note AS ${UNION}`,
    'CREATE VIEW above AS SELECT * FROM every_note',
    `CREATE VIEW cured AS ${UNION} LIMIT -1`,
  ]) {
    await knex.raw(statement);
  }
}

eachEngine(
  seed,
  (store) => {
    const written = {
      'a CTE': (knex) => knex.with('n', knex.raw(UNION)).from('n'),
      'a CTE with columns': (knex) => knex.with('n', knex.raw(UNION)).from('n').select('n.*'),
      'a subquery': (knex) => knex.fromRaw(`(${UNION}) as n`),
      'a subquery with one column': (knex) => knex.fromRaw(`(${UNION}) as n`).select('id'),
    };
    const sources = {
      ...written,
      'a view': (knex) => knex('every_note'),
      'a view under an alias': (knex) => knex('every_note as n'),
      'a view of a view': (knex) => knex('above'),
      'a joined view': (knex) => knex('above').join('members', 'members.tenant', 'above.tenant'),
    };

    test.each(Object.keys(sources))(
      'paginate keeps the guard and the filter on %s',
      async (name) => {
        const page = await onKnex.paginate(sources[name](store.knex), over('every_note'), FILTER);
        expect(idsOf(page.data)).toEqual(EXPECTED);
      },
    );

    test.each(Object.keys(written))('applyFilter keeps them on %s', async (name) => {
      const rows = await onKnex.applyFilter(written[name](store.knex), over('notes'), FILTER);
      expect(idsOf(rows)).toEqual(EXPECTED);
      expect(Object.keys(rows[0])).toEqual(Object.keys((await written[name](store.knex))[0]));
    });

    test('a relation to such a view keeps its guard', async () => {
      const members = defineResource({
        table: 'members',
        key: 'tenant',
        fields: { tenant: 'integer' },
        relations: { notes: { many: over('every_note'), on: { tenant: 'tenant' } } },
      });
      const ask = async (input) =>
        (await onKnex.paginate(store.knex('members'), members, input)).data;
      expect(await ask('filter=notes any (id eq 3 or gone eq 1)')).toEqual([]);
      expect((await ask('include=notes')).map(({ notes }) => idsOf(notes))).toEqual([
        [1, 2],
        [4, 5],
      ]);
    });

    test('TypeORM keeps them', async () => {
      const db = new DataSource({ type: 'better-sqlite3', database: store.database.url });
      await db.initialize();
      onTestFinished(() => db.destroy());
      const from = (table, selected) => db.createQueryBuilder().select(selected).from(table, 'n');
      const page = await onTypeorm.paginate(from('above', 'n.*'), over('above'), FILTER);
      expect(idsOf(page.data)).toEqual(EXPECTED);
      const apply = (selected) =>
        onTypeorm.applyFilter(from(`(${UNION})`, selected), over('notes'), FILTER);
      expect(idsOf(await apply('n.*').getRawMany())).toEqual(EXPECTED);
      expect(() => apply('*')).toThrow('Select "alias.*"');
    });

    test('Sequelize keeps them', async () => {
      const db = new Sequelize({ dialect: 'sqlite', storage: store.database.url, logging: false });
      onTestFinished(() => db.close());
      const columns = { tenant: DataTypes.INTEGER, gone: DataTypes.INTEGER };
      const Note = db.define('Note', columns, { tableName: 'above', timestamps: false });
      const page = await onSequelize.paginate(Note, over('above'), FILTER);
      expect(idsOf(page.data)).toEqual(EXPECTED);
    });

    test('check reports the view, and its fix works', async () => {
      const kindsOn = async (table) =>
        (await onKnex.check(store.knex(table), over(table))).errors.map(({ kind }) => kind);
      expect(await kindsOn('above')).toEqual(['risky-view']);
      expect(await kindsOn('cured')).toEqual([]);
      const rows = await onKnex.applyFilter(store.knex('cured'), over('cured'), FILTER);
      expect(idsOf(rows)).toEqual(EXPECTED);
    });
  },
  ['sqlite'],
);
