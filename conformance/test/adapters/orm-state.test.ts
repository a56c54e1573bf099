import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  type Inventory,
  KNEX,
  SEQUELIZE,
  SEQUELIZE_INCLUDE,
  TYPEORM,
} from './support/orm-state.js';

const read = (path: string) =>
  readFileSync(new URL(`../../../node_modules/${path}`, import.meta.url), 'utf8');

const namesIn = (text: string, pattern: RegExp) =>
  Array.from(text.matchAll(pattern), (match) => match.slice(1).join(''));

/** From a line that matches `start` to the brace that closes it at the same indentation. */
function blockOf(path: string, start: string) {
  const block = new RegExp(`^( *)${start}[^]*?^\\1}$`, 'm').exec(read(path));
  expect(block, `${start} in ${path}`).not.toBeNull();
  return block[0];
}

function knexState() {
  const builders = ['mysql/query/mysql', 'postgres/query/pg', 'sqlite3/query/sqlite'].map(
    (name) => `dialects/${name}-querybuilder`,
  );
  const files = [
    'query/querybuilder',
    'builder-interface-augmenter',
    'util/helpers',
    'util/save-async-stack',
    ...builders,
  ];
  const source = files.map((file) => read(`knex/lib/${file}.js`)).join('\n');
  const joins = namesIn(read('knex/lib/query/joinclause.js'), /grouping: '(\w+)'/g);
  return [
    ...joins,
    ...namesIn(source, /_single\.(\w+)|grouping: '(\w+)'|(?:this|instance)\.(_\w+) =/g),
  ];
}

function typeOrmState() {
  const builders = ['QueryExpressionMap', 'QueryBuilder', 'SelectQueryBuilder'].map(
    (name) => `query-builder/${name}`,
  );
  const files = [...builders, 'find-options/FindOneOptions', 'find-options/FindManyOptions'];
  const declared = ['typeorm', 'typeorm-0.3'].flatMap((version) =>
    files.map((file) => read(`${version}/${file}.d.ts`)),
  );
  return namesIn(declared.join('\n'), /^ {4}(?:protected |private |readonly )*(\w+)\??:/gm);
}

const membersOf = (path: string, name: string) =>
  namesIn(blockOf(path, `export interface ${name}\\b`), /^ {2}(\w+)\??:/gm);

function sequelizeState() {
  const generator = 'sequelize/lib/dialects/abstract/query-generator.js';
  const methods = [
    blockOf('sequelize/lib/model.js', 'static async findAll\\('),
    blockOf('sequelize/lib/model.js', 'static _paranoidClause\\('),
    blockOf('sequelize/lib/sequelize.js', 'async query\\('),
    ...['selectQuery', 'selectFromTableFragment', 'escapeAttributes', 'addLimitAndOffset'].map(
      (name) => blockOf(generator, `${name}\\(`),
    ),
  ];
  const interfaces = [
    'FindOptions',
    'Filterable',
    'Projectable',
    'Paranoid',
    'IndexHintable',
    'Logging',
    'Poolable',
    'Transactionable',
  ];
  return [
    ...namesIn(methods.join('\n'), /(?<![.\w])options\.(\w+)/g),
    ...interfaces.flatMap((name) => membersOf('sequelize/types/model.d.ts', name)),
    ...membersOf('sequelize/types/dialects/abstract/query-interface.d.ts', 'QueryOptions'),
  ];
}

describe.each<[string, Inventory, () => string[]]>([
  ['Knex', KNEX, knexState],
  ['TypeORM', TYPEORM, typeOrmState],
  ['Sequelize', SEQUELIZE, sequelizeState],
  [
    'a Sequelize include',
    SEQUELIZE_INCLUDE,
    () => membersOf('sequelize/types/model.d.ts', 'IncludeOptions'),
  ],
])('%s', (_, inventory, stateOf) => {
  test('holds exactly the state that is listed, each kind under one reason', () => {
    const listed = Object.values(inventory).flatMap((reasons) =>
      Object.values(reasons).flatMap((names) => names.split(/\s+/)),
    );
    expect([...new Set(stateOf())].sort()).toEqual(listed.sort());
  });
});
