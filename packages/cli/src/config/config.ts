// The shape of the config file. docs/cli.md explains each option. Whether a value suits its field
// is checked later, by `defineResource`.
import { DEFAULT_LIMITS, type FieldType, type Limits, type Storage } from '@filterspec/core';
import { OPERATORS_BY_TYPE } from '@filterspec/core/backend';
import { z } from 'zod';
import { readJsonFile } from './json-file.js';

/** A list of names. */
export const names = z.array(z.string());

/** The name of a field's type. */
export const fieldType = z.enum(Object.keys(OPERATORS_BY_TYPE) as FieldType[]);

/** A feature such as `group`: on, off, or on for the listed fields. */
export const feature = z.union([z.boolean(), names], 'Expected true, false or a list of fields');

const limitMembers = Object.keys(DEFAULT_LIMITS).map((name) => [name, z.int().min(0).optional()]);
const limits = z.strictObject(Object.fromEntries(limitMembers)) as z.ZodType<Partial<Limits>>;

/** What a column holds for a member of an enum. */
const stored = z.union([z.string(), z.number()]);

const collation = z.enum(['code-point', 'database']);

const column = z
  .strictObject({
    type: fieldType,
    values: z.union([names, z.record(z.string(), stored), z.array(z.tuple([z.string(), stored]))]),
    order: z.enum(['name', 'declared']),
    items: z.union(
      [
        z.enum(['string', 'integer', 'float', 'boolean', 'date', 'uuid']),
        z.strictObject({ type: z.literal('enum'), values: names }),
      ],
      'Expected string, integer, float, boolean, date, uuid, or an enum with its values',
    ),
    scale: z.int().min(0),
    storage: z.string() as z.ZodType<Storage>,
    zone: z.string(),
    collation,
    nullable: z.boolean(),
    hidden: z.boolean(),
    sortable: z.boolean(),
    selectable: z.boolean(),
    operators: names,
    capabilities: z.array(z.enum(['matches', 'network', 'jsonpath', 'fulltext'])),
    paths: names,
    language: z.string(),
  })
  .partial();

const table = z
  .strictObject({
    key: z.union([z.string(), names], 'Expected a column or a list of columns'),
    fields: names,
    relations: names,
    columns: z.record(z.string(), column),
    guard: z.string(),
    defaultSort: z.string(),
    collation,
    search: names,
    group: feature,
    aggregate: feature,
    facets: feature,
    distinct: feature,
    limits,
  })
  .partial();

const joinColumns = z
  .record(z.string(), z.string())
  .refine((pairs) => Object.keys(pairs).length > 0, 'Expected at least one pair of columns');

const relation = z
  .strictObject({
    one: z.string(),
    many: z.string(),
    on: joinColumns,
    foreignKey: z.union([z.boolean(), z.literal('related')]),
    through: z.strictObject({ table: z.string(), from: joinColumns, to: joinColumns }),
  })
  .partial()
  .refine(({ one, many }) => isEither(one, many), 'Expected either "one" or "many"')
  .refine(({ on, through }) => isEither(on, through), 'Expected either "on" or "through"');

function isEither(first: unknown, second: unknown): boolean {
  return (first === undefined) !== (second === undefined);
}

const MIN_SECRET_LENGTH = 16;

const config = z
  .strictObject({
    tables: z.record(z.string(), table),
    otherTables: z.boolean(),
    relations: z.record(z.string(), z.record(z.string(), relation)),
    collation,
    limits,
    cursorSecret: z.string().min(MIN_SECRET_LENGTH),
  })
  .partial();

/** The options of one table in a config file. */
export type TableConfig = z.infer<typeof table>;

/** A relation that a config file declares. */
export type RelationConfig = z.infer<typeof relation>;

/** The contents of a config file. */
export type Config = z.infer<typeof config>;

/** Reads a config file. Throws a `Failure` if it is unreadable, or has an unknown or bad option. */
export function readConfig(path: string): Config {
  return readJsonFile(path, config);
}
