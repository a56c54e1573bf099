// Authors, books and tags. Each row has a team, and one of each is soft-deleted.
import { defineResource, type Resource, type ResourceSettings } from '@filterspec/core';
import { DataTypes, type ModelOptions, type Sequelize } from 'sequelize';
import type { TypeOrmModule } from '../../../src/backends/typeorm.js';
import { createTable, type Seed } from '../../support/databases.js';

const GONE = '2020-01-01 00:00:00';

export const seedLibrary: Seed = async (knex, engine) => {
  const common = {
    team: 'varchar(10)',
    deleted_at: engine === 'postgres' ? 'timestamp' : 'datetime',
  };
  await createTable(knex, 'authors', { full_name: 'varchar(50)', ...common }, [
    ['Ann', 'A', null],
    ['Bob', 'B', null],
    ['Cy', 'A', GONE],
    ['Di', 'A', null],
  ]);
  await createTable(
    knex,
    'books',
    { title: 'varchar(50)', author_id: 'integer', pages: 'integer', ...common },
    [
      ['Atlas', 1, 100, 'A', null],
      ['beacon', 1, 200, 'A', null],
      ['Comet', 2, 300, 'A', null],
      ['delta', 3, null, 'A', null],
      ['Ember', 1, 500, 'B', null],
      ['fjord', 2, 600, 'B', null],
      ['Ghost', 1, 700, 'A', GONE],
      ['a title here', null, 200, 'C', null],
    ],
  );
  await createTable(knex, 'tags', { name: 'varchar(50)', ...common }, [
    ['new', 'A', null],
    ['old', 'A', null],
    ['secret', 'B', null],
    ['gone', 'A', GONE],
  ]);
  const links = ['11', '12', '13', '21', '24', '34', '53', '72'].map((pair) =>
    [...pair].map(Number),
  );
  await createTable(knex, 'book_tags', { book_id: 'integer', tag_id: 'integer' }, links);
};

export type Library = Record<'authors' | 'books' | 'tags', Resource>;

/** Knex has no soft-deletes, so here a `baseQuery` hides them from relations. */
export function definedLibrary(settings: ResourceSettings = {}): Library {
  const define = (table: string, fields: object, relations: object) =>
    defineResource({
      table,
      baseQuery: () => `SELECT * FROM ${table} WHERE deleted_at IS NULL`,
      fields: { id: 'integer', ...fields, team: { type: 'string', hidden: true } },
      relations: { ...relations },
      ...settings,
    });
  const through = { table: 'book_tags', from: { id: 'book_id' }, to: { tag_id: 'id' } };
  const library: Library = {
    authors: define(
      'authors',
      { name: { type: 'string', column: 'full_name' } },
      { books: { many: () => library.books, on: { id: 'author_id' } } },
    ),
    books: define(
      'books',
      { title: 'string', pages: 'integer' },
      {
        author: { one: () => library.authors, on: { author_id: 'id' } },
        tags: { many: () => library.tags, through },
      },
    ),
    tags: define('tags', { name: 'string' }, {}),
  };
  return library;
}

/** The same resources, given a function that makes one from the model of a table. */
export function modelLibrary(
  make: (table: keyof Library, options: never) => Resource,
  settings = {},
): Library {
  const define = (table: keyof Library, fields: string[], relations = {}) =>
    make(table, { fields, relations, ...settings } as never);
  const library: Library = {
    authors: define('authors', ['id', 'name'], { books: () => library.books }),
    books: define('books', ['id', 'title', 'pages'], {
      author: () => library.authors,
      tags: () => library.tags,
    }),
    tags: define('tags', ['id', 'name']),
  };
  return library;
}

export function defineModels(sequelize: Sequelize, bookOptions: ModelOptions = {}) {
  const { INTEGER, STRING } = DataTypes;
  const common = { underscored: true, paranoid: true, createdAt: false, updatedAt: false };
  const define = (name: string, tableName: string, attributes: object, options = {}) =>
    sequelize.define(name, { ...attributes, team: STRING }, { ...common, tableName, ...options });
  const Author = define('Author', 'authors', { name: { type: STRING, field: 'full_name' } });
  const Book = define('Book', 'books', { title: STRING, pages: INTEGER }, bookOptions);
  const Tag = define('Tag', 'tags', { name: STRING });
  const BookTag = sequelize.define(
    'BookTag',
    {},
    { tableName: 'book_tags', underscored: true, timestamps: false },
  );
  Author.hasMany(Book, { as: 'books', foreignKey: 'authorId' });
  Book.belongsTo(Author, { as: 'author', foreignKey: 'authorId' });
  Book.belongsToMany(Tag, {
    as: 'tags',
    through: BookTag,
    foreignKey: 'bookId',
    otherKey: 'tagId',
  });
  return { Author, Book, Tag, BookTag };
}

export function defineEntities({ EntitySchema }: TypeOrmModule) {
  const define = (name: string, columns: object, relations = {}) =>
    new EntitySchema({
      name,
      columns: {
        id: { type: Number, primary: true },
        ...columns,
        team: { type: String },
        deletedAt: { type: Date, name: 'deleted_at', deleteDate: true, nullable: true },
      },
      relations,
    });
  const joinTable = {
    name: 'book_tags',
    joinColumn: { name: 'book_id' },
    inverseJoinColumn: { name: 'tag_id' },
  };
  return [
    define(
      'authors',
      { name: { type: String, name: 'full_name' } },
      { books: { type: 'one-to-many', target: 'books', inverseSide: 'author' } },
    ),
    define(
      'books',
      { title: { type: String }, pages: { type: Number, nullable: true } },
      {
        author: { type: 'many-to-one', target: 'authors', joinColumn: { name: 'author_id' } },
        tags: { type: 'many-to-many', target: 'tags', joinTable },
      },
    ),
    define('tags', { name: { type: String } }),
  ];
}
