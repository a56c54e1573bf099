import { randomUUID } from 'node:crypto';
import type { FieldDefinition } from '@filterspec/core';
import { compareText } from '@filterspec/core/backend';
import type { Config, TableConfig } from '../config/config.js';
import type { Blueprint } from './blueprint.js';
import type { Table } from './catalog.js';
import { allowedTables, namedTables, type TableChoice, withOwnNames } from './choose-tables.js';
import { declaredRelations } from './declared-relations.js';
import { deriveFields, type Fields } from './fields.js';
import { unknownName } from './names.js';
import { type Offer, offeredRelations } from './offered-relations.js';
import {
  KEYLESS_ADVICE,
  NO_KEY,
  type Omission,
  omitColumn,
  omitOutsideKey,
  omitTable,
} from './omissions.js';
import { findRelations } from './relations.js';
import { TableFailure } from './table-failure.js';

/** What a schema gives. */
export interface Derived {
  /** One for each table that is offered, in the order of their names. */
  readonly blueprints: readonly Blueprint[];
  readonly omissions: readonly Omission[];
}

/**
 * Makes a blueprint of each table that both `config` and `choice` allow. Those in `faults` are left
 * out, each for its reason. Throws a `Failure` for a table, a column or a relation that does not
 * exist.
 */
export function derive(
  catalog: readonly Table[],
  config: Config,
  choice: TableChoice,
  faults: ReadonlyMap<string, string> = new Map(),
): Derived {
  const tables = catalog.toSorted((left, right) => compareText(left.name, right.name));
  const configs = new Map(Object.entries(config.tables ?? {}));
  const configOf = (name: string): TableConfig => ({
    collation: config.collation,
    ...configs.get(name),
  });
  const chosen = withOwnNames(tables, choice);
  const allowed = allowedTables(tables, config, chosen);
  const named = namedTables(config, chosen);
  const served = new Map<string, Fields>();
  const leftOut = new Map<string, string>();
  for (const table of allowed) {
    const fields = deriveFields(table, configOf(table.name));
    const reason = whyLeftOut(fields, named.has(table.name), faults.get(table.name));
    if (reason === undefined) {
      served.set(table.name, fields);
    } else {
      leftOut.set(table.name, reason);
    }
  }
  const offer: Offer = {
    served,
    linking: new Set(allowed.map(({ name }) => name)),
    faulty: new Set(faults.keys()),
    configs,
    relations: allRelations(tables, config),
  };
  // Chosen once, here, so that each SQLite worker can read the cursors that the others made.
  const { cursorSecret = randomUUID() } = config;

  const blueprints: Blueprint[] = [];
  const omissions: Omission[] = [];
  for (const table of allowed) {
    const { name, outsideKeys = [] } = table;
    const fields = served.get(name);
    if (fields === undefined) {
      omissions.push(omitTable(name, leftOut.get(name) as string));
      continue;
    }
    checkListedRelations(name, fields, offer);
    const { links, notes } = offeredRelations(name, offer);
    const definition = definitionOf(table, fields, configOf(name), config);
    blueprints.push({ name, definition: { ...definition, cursorSecret }, links });
    omissions.push(
      ...fields.untyped.map((column) => omitColumn(name, column)),
      ...outsideKeys.map((key) => omitOutsideKey(name, key)),
      ...notes.map((message) => ({ table: name, message })),
    );
  }
  if ([...leftOut.values()].includes(NO_KEY)) {
    omissions.push(KEYLESS_ADVICE);
  }
  return { blueprints, omissions };
}

/** The end of a sentence that says why a table is not served, if it is not. */
function whyLeftOut(
  { key, fields }: Fields,
  isNamed: boolean,
  fault: string | undefined,
): string | undefined {
  if (key !== undefined && key.length > 0) {
    return undefined;
  }
  if (!isNamed) {
    return NO_KEY;
  }
  return fields.size === 0 ? 'none of its columns can be read.' : fault;
}

/** A relation that the config declares takes the place of a derived one with its name. */
function allRelations(tables: readonly Table[], config: Config): Offer['relations'] {
  const relations = findRelations(tables);
  for (const [table, declared] of declaredRelations(tables, config)) {
    relations.set(table, new Map([...(relations.get(table) ?? []), ...declared]));
  }
  return relations;
}

function checkListedRelations(table: string, { key = [] }: Fields, offer: Offer): void {
  const known = [...(offer.relations.get(table)?.keys() ?? [])];
  const unknown = offer.configs.get(table)?.relations?.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const { message } = unknownName('relation', unknown, known, table);
    throw new TableFailure(message, table, key.length > 0);
  }
}

function definitionOf(
  { name, place }: Table,
  { fields, key = [] }: Fields,
  tableConfig: TableConfig,
  { limits }: Config,
): Blueprint['definition'] {
  const settings = resourceSettings(tableConfig);
  return {
    ...(place ?? { table: name }),
    key,
    fields: Object.fromEntries(fields),
    search: searchedFields(fields),
    group: true,
    aggregate: true,
    facets: true,
    distinct: true,
    ...settings,
    limits: { ...limits, ...settings.limits },
  };
}

/** The options of a table that `defineResource` takes as they are. */
function resourceSettings(
  config: TableConfig,
): Omit<TableConfig, 'key' | 'fields' | 'columns' | 'relations'> {
  const { key: _key, fields: _fields, columns: _columns, relations: _relations, ...rest } = config;
  return rest;
}

function searchedFields(fields: Fields['fields']): string[] {
  return [...fields]
    .filter(([, field]) => holdsWords(field) && !field.hidden)
    .map(([name]) => name);
}

/** A SET is searched whether it is read as a string or as an array. */
function holdsWords({ type, items, storage }: FieldDefinition): boolean {
  const itemType = typeof items === 'object' ? items.type : items;
  const isListOfWords = storage === 'csv' && (itemType === 'string' || itemType === 'enum');
  return type === 'string' || type === 'time' || isListOfWords;
}
