import { FilterError, type Resource } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { paginate } from '@filterspec/knex';
import type { Knex } from 'knex';
import type { Config } from '../config/config.js';
import { EXIT, Failure } from '../failure.js';
import { buildResources } from '../schema/blueprint.js';
import type { Table } from '../schema/catalog.js';
import { type Derived, derive } from '../schema/derive.js';
import { readMysql } from '../schema/mysql/catalog.js';
import { readPostgres } from '../schema/postgres/catalog.js';
import { readSqlite } from '../schema/sqlite/catalog.js';
import { connect, rowsOf } from './connect.js';
import { isUnavailable, reasonOf } from './faults.js';
import { parseTarget, type Target } from './target.js';

/** The options of every command that opens a database. */
export interface DatabaseOptions {
  /** The only tables to offer. Default: all that the config file allows. */
  readonly tables?: readonly string[];
  /** The path of a config file. */
  readonly config?: string;
  /** A PostgreSQL schema. Default: the tables that the search path finds. */
  readonly schema?: string;
  /** Seconds that a statement may run. Default: no limit. */
  readonly timeout?: number;
}

/** An open database, and what was derived from its schema. */
export interface Database extends Derived {
  readonly target: Target;
  readonly db: Knex;
  /** By the name of the table. */
  readonly resources: ReadonlyMap<string, Resource>;
}

/**
 * Connects, derives the resources, and disconnects when `use` has finished. Throws a `Failure` for
 * bad options, and in place of any error of the database.
 */
export async function withDatabase(
  location: string,
  options: DatabaseOptions,
  use: (database: Database) => Promise<void> | void,
): Promise<void> {
  const target = parseTarget(location, options.schema);
  const config = await loadConfig(options.config);
  const timeoutMs = Math.ceil((options.timeout ?? 0) * 1000);
  const db = connect(target, timeoutMs);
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

async function loadConfig(path: string | undefined): Promise<Config> {
  if (path === undefined) {
    return {};
  }
  // Zod is slow to load, and most runs have no config file.
  const { readConfig } = await import('../config/config.js');
  return readConfig(path);
}

function isDatabaseFault(error: unknown): boolean {
  if (error instanceof Failure || error instanceof FilterError) {
    return false;
  }
  return isUnavailable(error) || 'code' in (error as object);
}

async function readCatalog(db: Knex, { dialect, schema, label }: Target): Promise<Table[]> {
  try {
    switch (dialect) {
      case 'postgres':
        return await readPostgres(db, schema);
      case 'mysql':
        return await readMysql(db);
      case 'sqlite':
        return await readSqlite(db);
    }
  } catch (error) {
    throw new Failure(`Cannot read ${label}: ${reasonOf(error)}.`, EXIT.failed);
  }
}

/**
 * Runs a request that matches no row on each configured table. A misspelt field in `guard`,
 * `defaultSort` or `search` would otherwise go unnoticed until a user's request failed.
 */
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
    // The search fields are resolved only when there is a keyword.
    const keyword = search?.length ? 'a' : '';
    try {
      await paginate(rowsOf(db, table), resource, { filter: 'false', q: keyword });
    } catch (error) {
      if (isDatabaseFault(error)) {
        throw error;
      }
      throw new Failure(`In the config of ${quote(table)}: ${(error as Error).message}`);
    }
  }
}
