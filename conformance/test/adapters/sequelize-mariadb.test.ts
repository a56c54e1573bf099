// Sequelize's `mariadb` dialect has a driver of its own, and unlike `mysql` takes a schema for a
// database.
import { paginate, resourceFromModel } from '@filterspec/sequelize';
import { Sequelize } from 'sequelize';
import { expect, onTestFinished, test } from 'vitest';
import { eachEngine } from '../support/databases.js';
import { defineModels, seedLibrary } from './support/library.js';

eachEngine(
  seedLibrary,
  (store) => {
    test('a related model’s schema is a database', async ({ skip }) => {
      const [{ version }] = await store.database.run('SELECT VERSION() AS version');
      skip(!/mariadb/i.test(String(version)), 'The server is MySQL.');
      const sequelize = new Sequelize(store.database.url.replace(/^mysql:/, 'mariadb:'), {
        logging: false,
      });
      onTestFinished(() => sequelize.close());
      const { Author } = defineModels(sequelize, {
        schema: sequelize.getDatabaseName(),
        paranoid: false,
      });
      const authors = resourceFromModel(Author, {
        fields: ['name'],
        relations: { books: { fields: ['id'] } },
      });
      expect((await paginate(Author, authors, 'filter=books.id eq 3&include=books')).data).toEqual([
        { name: 'Bob', books: [{ id: 3 }, { id: 6 }] },
      ]);
    });
  },
  ['mysql'],
);
