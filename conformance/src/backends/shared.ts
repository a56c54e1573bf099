import type { Resource, ResourceSettings } from '@filterspec/core';
import type { EngineName } from '../databases/index.js';
import { mapValues } from '../map-values.js';
import type { Gap } from '../property/backend.js';
import { type Resources, SETTINGS } from '../property/resources.js';
import {
  type Column,
  LINKS,
  type ResourceName,
  TABLES,
  type TableName,
} from '../property/tables.js';
import type { DataRow } from '../property/world.js';

/**
 * What an engine may refuse. On SQLite, `matches` needs a driver that can register a function,
 * which better-sqlite3 can and Sequelize's sqlite3 cannot.
 */
export function gapsOf(
  engine: EngineName,
  { canRegisterFunctions }: { readonly canRegisterFunctions: boolean },
): Gap[] {
  if (engine === 'postgres') {
    return [];
  }
  if (engine === 'mysql') {
    return ['inet', 'matches'];
  }
  const gaps: Gap[] = ['inet', 'sums beyond 64 bits'];
  if (!canRegisterFunctions) {
    gaps.push('matches');
  }
  return gaps;
}

/** The column that the caller's query of a `narrowed` request is about. */
export function firstKeyColumn(resource: ResourceName): Column {
  return TABLES[resource][0] as Column;
}

/** Whether a column is a PostgreSQL array. `aliases` is JSON there too, to cover both forms. */
export function isNativeArray({ kind, attribute }: Column, engine: EngineName): boolean {
  return (
    engine === 'postgres' && (kind === 'strings' || kind === 'ints') && attribute !== 'aliases'
  );
}

/** A row as an application would hand it to its ORM, with a `Date` for each datetime. */
export function entityOf(table: TableName, row: DataRow): Record<string, unknown> {
  const entity: Record<string, unknown> = {};
  for (const { attribute, kind } of TABLES[table]) {
    const value = row[attribute];
    const isInstant = kind === 'datetime' && value !== null;
    entity[attribute] = isInstant ? new Date(value as string) : value;
  }
  return entity;
}

/** A statement with its parameters, for the report of a failure. */
export function showStatement({ sql, params }: { sql: string; params: unknown }): string {
  return `${sql} ${JSON.stringify(params)}`;
}

/**
 * The suite's resources from an ORM's models. `make` is given each one's settings and relations.
 */
export function modelResources(
  make: (
    name: ResourceName,
    options: ResourceSettings & { relations: Record<string, () => Resource> },
  ) => Resource,
): Resources {
  const resources: Resources = mapValues(LINKS, (links, name) => {
    const relations = mapValues(links, (link) => (): Resource => resources[link.target]);
    return make(name, { ...SETTINGS[name], relations });
  });
  return resources;
}
