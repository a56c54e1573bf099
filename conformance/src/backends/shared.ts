import type { Resource, ResourceSettings } from '@filterspec/core';
import type { EngineName } from '../databases/index.js';
import { mapValues } from '../map-values.js';
import type { Gap } from '../property/backend.js';
import { type Resources, SETTINGS } from '../property/resources.js';
import {
  type Column,
  LINKS,
  type Link,
  type ResourceName,
  TABLE_NAMES,
  TABLES,
  type TableName,
} from '../property/tables.js';
import type { DataRow, World } from '../property/world.js';

/** `hasFunctions` is whether the SQLite driver can register a function. */
export function gapsOf(engine: EngineName, hasFunctions: boolean): Gap[] {
  if (engine === 'postgres') {
    return [];
  }
  if (engine === 'mysql') {
    return ['inet', 'matches'];
  }
  return ['inet', 'sums beyond 64 bits', ...(hasFunctions ? [] : (['matches'] as const))];
}

/** PostgreSQL has array columns, but `aliases` is JSON there too. */
export function isNativeArray({ kind, attribute }: Column, engine: EngineName): boolean {
  return (
    engine === 'postgres' && (kind === 'strings' || kind === 'ints') && attribute !== 'aliases'
  );
}

/** A row as an application would hand it to its ORM, with a `Date` for each datetime. */
export function entityOf(table: TableName, row: DataRow): Record<string, unknown> {
  const cells = TABLES[table].map(({ attribute, kind }) => {
    const value = row[attribute];
    return [attribute, kind === 'datetime' && value !== null ? new Date(value as string) : value];
  });
  return Object.fromEntries(cells);
}

/**
 * A `Date` has no microseconds, so they come as from a column default or another program: by SQL. On SQLite,
 * which keeps whatever form it is given, some other times are also rewritten as such writers leave them.
 */
export function finerTimes(world: World, engine: EngineName): string[] {
  return TABLE_NAMES.flatMap((table) =>
    TABLES[table]
      .filter(({ kind }) => kind === 'datetime')
      .flatMap(({ attribute, name }) => {
        const cases = world[table].flatMap(({ id, [attribute]: time }) => {
          const rewritten =
            typeof time === 'string' ? rewrite(engine, name, time, id as number) : undefined;
          return rewritten === undefined ? [] : [`WHEN ${id} THEN ${rewritten}`];
        });
        return cases.length === 0
          ? []
          : [`UPDATE ${table} SET ${name} = CASE id ${cases.join(' ')} ELSE ${name} END`];
      }),
  );
}

function rewrite(engine: EngineName, column: string, time: string, id: number): string | undefined {
  const micros = Number(time.slice(23, 26));
  if (engine === 'postgres') {
    return micros === 0 ? undefined : `${column} + interval '${micros} microseconds'`;
  }
  if (engine === 'mysql') {
    return micros === 0 ? undefined : `${column} + INTERVAL ${micros} MICROSECOND`;
  }
  if (id % 4 === 0) {
    return `'${new Date(Date.parse(time) - 36_000_000).toISOString().slice(0, 19)}${time.slice(19, 26)}-10:00'`;
  }
  if (id % 4 === 1 && time.endsWith('.000000Z')) {
    return `'${time.slice(0, 19).replace('T', ' ')}'`;
  }
  return micros === 0 ? undefined : `'${time}'`;
}

/** The suite's resources from an ORM's models. `make` is given each one's settings and relations. */
export function modelResources(
  make: (
    name: ResourceName,
    options: ResourceSettings & { relations: Record<string, () => Resource> },
  ) => Resource,
): Resources {
  const lookUp =
    ({ target }: Link) =>
    (): Resource =>
      resources[target];
  const resources: Resources = mapValues(LINKS, (links, name) =>
    make(name, { ...SETTINGS[name], relations: mapValues(links, lookUp) }),
  );
  return resources;
}
