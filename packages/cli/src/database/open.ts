import { FilterError, type Resource } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { paginate } from '@filterspec/knex';
import type { Knex } from 'knex';
import type { Config } from '../config/config.js';
import { EXIT, Failure } from '../failure.js';
import { buildResources } from '../schema/blueprint.js';
import type { Table } from '../schema/catalog.js';
import { type Derived, derive } from '../schema/derive.js';
import { readMysql } from '../schema/mysql.js';
import { readPostgres } from '../schema/postgres.js';
import { readSqlite } from '../schema/sqlite.js';
import { connect, rowsOf } from './connect.js';
import { isUnavailable, reasonOf } from './faults.js';
import { parseTarget, type Target } from './target.js';

export interface DatabaseOptions {
  readonly tables?: readonly string[];
  readonly config?: string;
  readonly schema?: string;
  /** Seconds that a statement may run. */
  readonly timeout?: number;
}

export interface Database extends Derived {
  readonly target: Target;
  readonly db: Knex;
  readonly resources: ReadonlyMap<string, Resource>;
}

/** Connects, derives the resources, and disconnects when `use` has finished. */
export async function withDatabase(
  location: string,
  options: DatabaseOptions,
  use: (database: Database) => Promise<void> | void,
): Promise<void> {
  const target = parseTarget(location, options.schema);
  // Loaded on demand, since its validator is slow to load.
  const config =
    options.config === undefined
      ? {}
      : (await import('../config/config.js')).readConfig(options.config);
  const db = connect(target, Math.ceil((options.timeout ?? 0) * 1000));
  try {
    const catalog = await readCatalog(db, target);
    if (catalog.length === 0) {
      throw new Failure(`There are no tables to read in ${target.label}.`, EXIT.failed);
    }
    const derived = derive(catalog, config, options.tables);
    const resources = buildResources(derived.blueprints);
    await checkSettings(db, resources, config);
    await use({ ...derived, target, db, resources });
  } catch (error) {
    if (!isDatabaseFault(error)) {
      throw error;
    }
    throw new Failure(`Cannot read ${target.label}: ${reasonOf(error)}.`, EXIT.failed);
  } finally {
    await db.destroy();
  }
}

function isDatabaseFault(error: unknown): boolean {
  if (error instanceof Failure || error instanceof FilterError) {
    return false;
  }
  return isUnavailable(error) || 'code' in (error as object);
}

async function readCatalog(db: Knex, { dialect, schema, label }: Target): Promise<Table[]> {
  try {
    if (dialect === 'postgres') {
      return await readPostgres(db, schema);
    }
    return await (dialect === 'mysql' ? readMysql(db) : readSqlite(db));
  } catch (error) {
    throw new Failure(`Cannot read ${label}: ${reasonOf(error)}.`, EXIT.failed);
  }
}

/** A guard, a sort or a search field is otherwise not checked until a request uses it. */
async function checkSettings(
  db: Knex,
  resources: Database['resources'],
  { tables = {} }: Config,
): Promise<void> {
  for (const [table, { search }] of Object.entries(tables)) {
    const resource = resources.get(table);
    if (resource === undefined) {
      continue;
    }
    try {
      await paginate(rowsOf(db, table), resource, {
        filter: 'false',
        q: search?.length ? 'a' : '',
      });
    } catch (error) {
      if (isDatabaseFault(error)) {
        throw error;
      }
      throw new Failure(`In the config of ${quote(table)}: ${(error as Error).message}`);
    }
  }
}
