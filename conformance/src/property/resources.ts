import {
  defineResource,
  type FieldDefinition,
  type Filter,
  filter,
  type RelationDefinition,
  type Resource,
  type ResourceSettings,
} from '@filterspec/core';
import type { EngineName } from '../databases/engines.js';
import { mapValues } from '../map-values.js';
import {
  type Column,
  type ColumnKind,
  columnName,
  DECIMAL,
  LINKS,
  type ResourceName,
  STATUSES,
  TABLES,
} from './tables.js';

export interface Context {
  readonly tenant: number;
}

export type Resources = Readonly<Record<ResourceName, Resource>>;

const FIELDS: Readonly<Record<ColumnKind, FieldDefinition>> = {
  int: { type: 'integer' },
  bigint: { type: 'integer' },
  string: { type: 'string', length: 255 },
  text: { type: 'string' },
  decimal: { type: 'decimal', scale: DECIMAL.scale },
  double: { type: 'float' },
  float4: { type: 'float', storage: 'float4' },
  boolean: { type: 'boolean' },
  enum: { type: 'enum', values: STATUSES },
  uuid: { type: 'uuid' },
  date: { type: 'date' },
  datetime: { type: 'datetime' },
  inet: { type: 'inet' },
  strings: { type: 'array', items: 'string' },
  ints: { type: 'array', items: 'integer' },
  json: { type: 'json' },
};

const ownTenant = ({ tenant }: Context): Filter => filter`tenant eq ${tenant}`;

const COMMON: ResourceSettings = {
  group: true,
  facets: true,
  distinct: true,
  operators: {
    multipleOf: {
      types: ['integer'],
      args: ['integer'],
      sql: '{0} > 0 AND {field} % NULLIF({0}, 0) = 0',
      test: (value: number | bigint, divisor: number | bigint): boolean =>
        divisor > 0 && BigInt(value) % BigInt(divisor) === 0n,
    },
  },
};

/** What each resource offers, apart from its columns and its soft-deletes. */
export const SETTINGS: Readonly<Record<ResourceName, ResourceSettings>> = {
  authors: {
    ...COMMON,
    guard: ownTenant,
    search: ['name', 'aliases', 'books.title'],
    aggregate: ['id', 'name', 'born', 'mentor.name'],
  },
  books: {
    ...COMMON,
    guard: ownTenant,
    search: ['title', 'notes', 'status', 'uid', 'author.name', 'labels.name'],
    // Sums of arbitrary floats depend on the order of adding, so `score` is left out and `reviews.stars` stands for floats.
    aggregate: ['pages', 'serial', 'price', 'title', 'notes', 'addedAt', 'soldAt', 'author.born'],
    scopes: {
      longerThan: {
        args: ['integer'],
        filter: ([pages]: [number]): Filter => filter`pages gt ${pages}`,
      },
      praised: { filter: 'reviews any (stars ge 3) or inPrint eq true' },
    },
  },
  reviews: {
    ...COMMON,
    guard: ownTenant,
    search: ['comment'],
    aggregate: ['stars', 'book.price'],
    defaultSort: '-stars',
  },
  labels: { ...COMMON, search: ['name'], aggregate: true },
};

const UNEXPOSED = ['tenant', 'deletedAt'];

/** The exposed fields, each with the options that no ORM can work out from its model. */
export function fieldOptions(
  name: ResourceName,
  engine: EngineName,
): Record<string, Partial<FieldDefinition>> {
  const options = TABLES[name]
    .filter(({ attribute }) => !UNEXPOSED.includes(attribute))
    .map(({ attribute, kind }): [string, Partial<FieldDefinition>] => {
      if (attribute === 'level') {
        return [attribute, { type: 'enum', values: { novice: 0, master: 1, adept: 2 } }];
      }
      if (kind === 'inet') {
        return [attribute, { type: 'inet', capabilities: ['network'] }];
      }
      if (attribute === 'aliases') {
        return [attribute, { ...FIELDS[kind], storage: 'json' }];
      }
      if (kind === 'strings' || kind === 'ints') {
        return [attribute, engine === 'postgres' ? {} : FIELDS[kind]];
      }
      if (kind === 'json') {
        return [attribute, { capabilities: ['matches', 'jsonpath'] }];
      }
      if (attribute === 'notes') {
        return [attribute, { capabilities: ['fulltext'] }];
      }
      return [attribute, attribute === 'title' ? { capabilities: ['matches'] } : {}];
    });
  const sheets: FieldDefinition = {
    type: 'integer',
    nullable: false,
    sql: 'COALESCE({pages} % 4, 4)',
    compute: ({ pages }: { pages: number | null }): number =>
      pages === null ? 4 : (pages % 4) + 0,
  };
  return { ...Object.fromEntries(options), ...(name === 'books' ? { sheets } : {}) };
}

function fieldOf({ attribute, name, kind, nullable }: Column): [string, FieldDefinition] {
  return [
    attribute,
    { ...FIELDS[kind], column: name, nullable, hidden: UNEXPOSED.includes(attribute) },
  ];
}

/** The resources for the evaluator, and for any ORM without models. */
export function defineResources(engine: EngineName = 'postgres'): Resources {
  const resources: Resources = mapValues(LINKS, (links, name) => {
    const columns = Object.fromEntries(TABLES[name].map(fieldOf));
    const { guard = true } = SETTINGS[name];
    const own = (context: Context): Filter =>
      typeof guard === 'function' ? (guard(context) as Filter) : { op: 'true' };
    return defineResource({
      ...SETTINGS[name],
      table: name,
      key: TABLES[name].filter(({ primary }) => primary).map(({ attribute }) => attribute),
      guard: (context: Context) =>
        'deletedAt' in columns ? filter`${own(context)} and deletedAt is null` : own(context),
      fields: {
        ...columns,
        ...mapValues(
          fieldOptions(name, engine),
          (options, field) => ({ ...columns[field], ...options }) as FieldDefinition,
        ),
      },
      relations: mapValues(links, ({ target, many, on, through }): RelationDefinition => {
        const [own, other, related] = [
          columnName(name, on[0]),
          columnName(target, on[1]),
          (): Resource => resources[target],
        ];
        if (through === undefined) {
          return many
            ? { many: related, on: { [own]: other } }
            : { one: related, on: { [own]: other } };
        }
        const [near, far] = through.map((attribute) => columnName('book_labels', attribute)) as [
          string,
          string,
        ];
        return {
          many: related,
          through: { table: 'book_labels', from: { [own]: near }, to: { [far]: other } },
        };
      }),
    });
  });
  return resources;
}
