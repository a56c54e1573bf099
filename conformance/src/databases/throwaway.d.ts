import type { Knex } from 'knex';
import { type RawRow } from './connect.js';
import { type EngineName } from './engines.js';
export interface Database {
  readonly engine: EngineName;
  /** A file for SQLite. */
  readonly url: string;
  run(sql: string): Promise<RawRow[]>;
  drop(): Promise<void>;
}
/** An empty database with the collation that users have: linguistic on PostgreSQL, caseless on MySQL. */
export declare function createDatabase(engine: EngineName): Promise<Database>;
export declare function knexConfig({ engine, url }: Pick<Database, 'engine' | 'url'>): Knex.Config;
