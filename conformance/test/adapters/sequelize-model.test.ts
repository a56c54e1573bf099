import { paginate, resourceFromModel, toFindOptions } from '@filterspec/sequelize';
import { DataTypes, type Sequelize } from 'sequelize';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { connectSequelize } from '../../src/backends/sequelize.js';
import { eachEngine, idsOf } from '../support/databases.js';
import { defineModels, seedLibrary } from './support/library.js';
import { codesOf } from './support/pairs.js';

const { BOOLEAN, DATE, ENUM, INTEGER, STRING, VIRTUAL } = DataTypes;

eachEngine(seedLibrary, (store) => {
  let sequelize: Sequelize;
  beforeAll(() => {
    sequelize = connectSequelize(store.database);
  });
  afterAll(() => sequelize.close());

  const ids = async (...request: Parameters<typeof paginate>) =>
    idsOf((await paginate(...request)).data);
  async function created(name: string, attributes: object, rows: object[], options = {}) {
    const model = sequelize.define(
      name,
      { ...attributes },
      { timestamps: false, underscored: true, ...options },
    );
    await model.sync();
    await model.bulkCreate(rows as never);
    return model;
  }

  test('each type is read as the model wrote it', async () => {
    const at = new Date('2024-03-10T12:34:56.789Z');
    const uid = '00000000-0000-4000-8000-0000000000ab';
    const attributes = {
      isOpen: BOOLEAN,
      state: ENUM('new', 'done'),
      price: DataTypes.DECIMAL(8, 2),
      ratio: DataTypes.FLOAT,
      day: DataTypes.DATEONLY,
      at: DATE(3),
      uid: DataTypes.UUID,
      meta: DataTypes.JSON,
      rawName: 'VARCHAR(20)',
      rawDay: 'DATE',
      rawPrice: 'NUMERIC(8, 3)',
    };
    const row = {
      isOpen: true,
      state: 'done',
      price: '1.50',
      ratio: 0.1,
      day: '2024-03-10',
      at,
      uid,
      meta: { a: 1 },
    };
    const raw = { rawName: 'x', rawDay: '2024-03-11', rawPrice: '2.500' };
    const Order = await created('Order', attributes, [{ ...row, ...raw }, {}]);
    const orders = resourceFromModel(Order, { fields: Object.keys(attributes) });
    const filter = `isOpen eq true and state eq done and ratio eq 0.1 and at eq ${at.toISOString()} and meta.a eq 1`;
    expect((await paginate(Order, orders, { filter })).data).toEqual([
      { ...row, ...raw, at: at.toISOString() },
    ]);
  });

  test.runIf(store.engine === 'postgres')('arrays of numbers and of an enum', async () => {
    const attributes = {
      sizes: DataTypes.ARRAY(INTEGER),
      moods: DataTypes.ARRAY(ENUM('ok', 'sad')),
    };
    const Box = await created('Box', attributes, [
      { sizes: [1, 2], moods: ['sad'] },
      { sizes: [3] },
    ]);
    const boxes = resourceFromModel(Box, { fields: ['id', 'sizes', 'moods'] });
    expect(await ids(Box, boxes, 'filter=sizes has any (2, 3000000000) and moods has sad')).toEqual(
      [1],
    );
  });

  test('a schema, a composite key and a join on another key', async () => {
    if (store.engine === 'postgres') {
      await sequelize.createSchema('shop', {});
    }
    const key = (type) => ({ type, primaryKey: true });
    const rows = [2, 1].flatMap((lineNo) => ['B', 'A'].map((teamCode) => ({ teamCode, lineNo })));
    const Line = await created('Line', { teamCode: key(STRING), lineNo: key(INTEGER) }, rows, {
      schema: 'shop',
    });
    const { Tag } = defineModels(sequelize);
    Line.hasMany(Tag, {
      as: 'tags',
      sourceKey: 'teamCode',
      foreignKey: 'team',
      constraints: false,
    });
    Tag.hasMany(Line, {
      as: 'lines',
      sourceKey: 'team',
      foreignKey: 'teamCode',
      constraints: false,
    });
    const lines = resourceFromModel(Line, {
      fields: { no: { from: 'lineNo' } },
      relations: { tags: { fields: ['id'] } },
    });

    const options = { include: [{ association: 'tags', where: { name: ['old', 'secret'] } }] };
    const first = await paginate(Line, lines, 'limit=3', options);
    const second = await paginate(
      Line,
      lines,
      { after: first.page.next, include: 'tags' },
      options,
    );
    expect([...first.data, ...second.data]).toEqual([
      { no: 1 },
      { no: 2 },
      { no: 1 },
      { no: 2, tags: [{ id: 3 }] },
    ]);
    const found = await Line.findAll(
      toFindOptions(Line, lines, 'filter=count(tags) eq 2&sort=-no', { raw: true }),
    );
    expect(found).toEqual([rows[1], rows[3]]);
    const tags = resourceFromModel(Tag, { fields: ['id'], relations: { lines } });
    expect(await ids(Tag, tags, 'filter=count(lines) eq 2')).toEqual([1, 2, 3]);
  });

  test('association scopes, through scopes and a soft-deleted link', async () => {
    const { Author, Book, Tag } = defineModels(sequelize);
    const links = [1, 2, 3].map((tagId) => ({
      ownerId: 1,
      tagId,
      ownerKind: tagId === 3 ? 'book' : 'author',
    }));
    const attributes = { ownerId: INTEGER, tagId: INTEGER, ownerKind: STRING };
    const Link = await created('Link', attributes, links, { timestamps: true, paranoid: true });
    await Link.destroy({ where: { tagId: 2 } });
    const common = { foreignKey: 'ownerId', otherKey: 'tagId', constraints: false };
    Author.belongsToMany(Tag, {
      ...common,
      as: 'labels',
      through: { model: Link, scope: { ownerKind: 'author' } },
    });
    Author.hasMany(Book, {
      as: 'shortBooks',
      foreignKey: 'authorId',
      scope: { pages: [200, 700] },
    });
    Author.hasOne(Book, { as: 'outside', foreignKey: 'authorId', scope: { team: 'B' } });
    const only = { fields: ['id'] };
    const relations = { labels: only, short: { ...only, from: 'shortBooks' }, outside: only };
    const authors = resourceFromModel(Author, { ...only, relations });

    expect((await paginate(Author, authors, 'include=labels,short,outside&limit=1')).data).toEqual([
      { id: 1, labels: [{ id: 1 }], short: [{ id: 2 }], outside: { id: 5 } },
    ]);
    expect(
      await ids(
        Author,
        authors,
        'filter=labels.id in (2, 3) or short.id in (1, 7) or outside.id eq 1',
      ),
    ).toEqual([]);
    expect(await ids(Author, authors, 'sort=-outside.id')).toEqual([2, 1, 4]);
  });

  test('a relation has the default scope, or the scope of its resource’s model', async () => {
    const scopes = {
      long: { where: { pages: [500, 700] } },
      tagged: { include: [{ association: 'tags', required: true }] },
    };
    const { Author, Book } = defineModels(sequelize, {
      defaultScope: { where: { team: 'A' } },
      scopes,
    });
    const booksOfAnn = async (books) => {
      const authors = resourceFromModel(Author, { fields: ['id'], relations: { books } });
      return idsOf(
        (await paginate(Author, authors, 'include=books&limit=1')).data[0].books as object[],
      );
    };
    const from = (model) => resourceFromModel(model, { fields: ['id'] });
    expect(await booksOfAnn({ fields: ['id'] })).toEqual([1, 2]);
    expect(await booksOfAnn(from(Book))).toEqual([1, 2]);
    expect(await booksOfAnn(from(Book.scope('long')))).toEqual([5]);
    expect(await booksOfAnn(() => from(Book.scope('tagged')))).toEqual([1, 2, 5]);
    Book.addScope('defaultScope', { where: { id: 2 } }, { override: true });
    expect(await booksOfAnn({ fields: ['id'] })).toEqual([2]);
  });

  describe('a guard', () => {
    test('holds for a relation back to its table, under the names that it was written with', async () => {
      const { Book } = defineModels(sequelize);
      const books = resourceFromModel(Book, {
        fields: { id: true, group: { from: 'team' } },
        relations: { author: { fields: [], relations: { books: { fields: ['id'] } } } },
        guard: 'group eq A',
      });
      expect((await paginate(Book, books, 'select=author.books.id&limit=1')).data).toEqual([
        { author: { books: [{ id: 1 }, { id: 2 }] } },
      ]);
      expect(await codesOf(paginate(Book, books, 'filter=author.books.group eq A'))).toEqual([
        'unknown_field',
      ]);
    });

    test('may go through associations that are not exposed, and back', async () => {
      const { Book } = defineModels(sequelize);
      const books = resourceFromModel(Book, {
        fields: ['id'],
        guard: 'author.books.title eq Comet',
      });
      expect(await ids(Book, books, '')).toEqual([3, 6]);
      expect(await codesOf(paginate(Book, books, 'include=author'))).toEqual(['unknown_field']);
    });
  });

  test('a virtual attribute is exposed by its SQL', async () => {
    const attributes = { pages: INTEGER, twice: VIRTUAL, blob: DataTypes.BLOB };
    const Book = sequelize.define('Book', attributes, { tableName: 'books', timestamps: false });
    expect(() => resourceFromModel(Book, { fields: ['twice'] })).toThrow(
      'Book.twice has no column',
    );
    expect(() => resourceFromModel(Book, { fields: ['blob'] })).toThrow(
      'The type of Book.blob is not known',
    );
    const books = resourceFromModel(Book, {
      fields: { twice: { type: 'integer', sql: '2 * {pages}' } },
    });
    expect((await paginate(Book, books, 'filter=twice gt 1200')).data).toEqual([{ twice: 1400 }]);
  });

  test.runIf(store.engine === 'sqlite')('a wrong definition is named', () => {
    const { Book, Tag } = defineModels(sequelize);
    const tags = resourceFromModel(Tag, { fields: ['id'] });
    const withRelations = (relations) => ({ fields: ['id'], relations });
    const cases = [
      [{}, 'needs "fields"'],
      [{ fields: ['titel'] }, 'no attribute "titel". Did you mean "title"?'],
      [{ fields: ['author'] }, 'belongs under "relations"'],
      [{ fields: { id: false } }, 'takes true or an object'],
      [{ fields: { id: { hiden: true } } }, '"hiden" is not an option'],
      [{ fields: ['id'], gaurd: 'false' }, '"gaurd" is not an option'],
      [withRelations({ tag: tags }), 'no association "tag". Did you mean "tags"?'],
      [withRelations({ tags: true }), 'takes options with "fields"'],
      [withRelations({ tags: undefined }), 'takes options with "fields"'],
      [withRelations({ author: tags }), 'needs a resource of the table "authors"'],
      [withRelations({ tags: { resource: tags, guard: 'false' } }), '"guard" belongs there'],
    ] as const;
    for (const [options, message] of cases) {
      expect(() => resourceFromModel(Book, options as never)).toThrow(message);
    }
    expect(() => resourceFromModel({} as never, { fields: [] })).toThrow(
      'Expected an initialised Sequelize 6 model',
    );
  });
});
