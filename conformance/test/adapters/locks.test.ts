// One transaction holds book 1, and a request with SKIP LOCKED runs in another.
import * as forKnex from '@filterspec/knex';
import * as forSequelize from '@filterspec/sequelize';
import * as forTypeOrm from '@filterspec/typeorm';
import { expect, onTestFinished, test } from 'vitest';
import { connectSequelize } from '../../src/backends/sequelize.js';
import { eachEngine, idsOf } from '../support/databases.js';
import { definedLibrary, defineEntities, defineModels, seedLibrary } from './support/library.js';
import { typeOrmsFor } from './support/typeorm.js';

const { books } = definedLibrary();

eachEngine(
  seedLibrary,
  (store) => {
    async function begin() {
      const transaction = await store.knex.transaction();
      onTestFinished(() => transaction.rollback());
      return transaction;
    }

    /** The request must leave out the held book, and must itself hold the one that it gives. */
    async function expectLocks(request: (input: string) => Promise<readonly object[]>) {
      await (await begin())('books').where('id', 1).forUpdate();
      expect(idsOf(await request('filter=id le 2'))).toEqual([2]);
      const free = await (await begin())('books').where('id', 2).forUpdate().skipLocked();
      expect(free).toEqual([]);
    }

    test.each([
      ['plain', (source) => source],
      [
        'with a join',
        (source) => source.join('book_tags', 'book_id', 'books.id').where('team', 'A'),
      ],
      ['with a limit', (source) => source.orderBy('id').limit(1)],
    ])('knex, %s', async (_, shape) => {
      const source = shape((await begin())('books').forUpdate().skipLocked());
      await expectLocks(async (input) => (await forKnex.paginate(source, books, input)).data);
    });

    // PostgreSQL locks all the rows of a subquery before it sorts them, whatever the plan.
    test.runIf(store.engine === 'mysql')('no plan locks rows beyond its page', async () => {
      const source = (await begin())('books').forUpdate().skipLocked();
      const { data } = await forKnex.paginate(source, books, 'filter=author.id gt 0&limit=1');
      expect(idsOf(data)).toEqual([1]);
      const free = await (await begin())('books').where('id', 4).forUpdate().skipLocked();
      expect(idsOf(free)).toEqual([4]);
    });

    test('knex, attached', async () => {
      const source = (await begin())('books').forUpdate().skipLocked();
      await expectLocks(async (input) => forKnex.applyFilter(source, books, input));
    });

    test.runIf(store.engine === 'postgres')('sequelize', async () => {
      const sequelize = connectSequelize(store.database);
      const transaction = await sequelize.transaction();
      onTestFinished(() => transaction.rollback().then(() => sequelize.close()));
      const options = { transaction, lock: true, skipLocked: true, paranoid: false };
      await expectLocks(
        async (input) =>
          (await forSequelize.paginate(defineModels(sequelize).Book, books, input, options)).data,
      );
    });

    test.each(typeOrmsFor(store.engine))('$name', async ({ module, connect }) => {
      const dataSource = await connect(store.database, { entities: defineEntities(module) });
      const runner = dataSource.createQueryRunner();
      await runner.startTransaction();
      onTestFinished(async () => {
        await runner.rollbackTransaction();
        await runner.release();
        await dataSource.destroy();
      });
      const source = () => runner.manager.createQueryBuilder('books', 'b');
      const locking = source().setLock('pessimistic_write').setOnLocked('skip_locked');
      await expectLocks(async (input) => (await forTypeOrm.paginate(locking, books, input)).data);
      // As in getMany, a version means nothing for a list.
      await expect(
        forTypeOrm.paginate(source().setLock('optimistic', 1), books, ''),
      ).rejects.toThrow('optimistic lock');
    });
  },
  ['postgres', 'mysql'],
);
