// The config file. docs/cli.md explains each option; core checks those that it passes on.
import { DEFAULT_LIMITS, type FieldType, type Limits, type Storage } from '@filterspec/core';
import { OPERATORS_BY_TYPE } from '@filterspec/core/backend';
import { z } from 'zod';
import { readJsonFile } from './json-file.js';

export const names = z.array(z.string());
export const fieldType = z.enum(Object.keys(OPERATORS_BY_TYPE) as FieldType[]);
export const feature = z.union([z.boolean(), names], 'Expected true, false or a list of fields');
const limits = z.strictObject(
  Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, z.int().min(0).optional()])),
) as z.ZodType<Partial<Limits>>;

const column = z
  .strictObject({
    type: fieldType,
    values: z.union([names, z.record(z.string(), z.union([z.string(), z.number()]))]),
    items: z.enum(['string', 'integer', 'float', 'boolean', 'date', 'uuid']),
    scale: z.int().min(0),
    storage: z.string() as z.ZodType<Storage>,
    zone: z.string(),
    collation: z.literal('database'),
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
    key: z.union([z.string(), names.min(1)], 'Expected a column or a list of columns'),
    fields: names,
    relations: names,
    columns: z.record(z.string(), column),
    guard: z.string(),
    defaultSort: z.string(),
    search: names,
    group: feature,
    aggregate: feature,
    facets: feature,
    distinct: feature,
    limits,
  })
  .partial();

const config = z
  .strictObject({ tables: z.record(z.string(), table), limits, cursorSecret: z.string().min(16) })
  .partial();

export type TableConfig = z.infer<typeof table>;
export type Config = z.infer<typeof config>;

export function readConfig(path: string): Config {
  return readJsonFile(path, config);
}
