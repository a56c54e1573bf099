import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Knex } from 'knex';
import { type RawRow, runOnce } from './connect.js';
import { type EngineName, serverUrl } from './engines.js';

export interface Database {
  readonly engine: EngineName;
  /** A file for SQLite. */
  readonly url: string;
  run(sql: string): Promise<RawRow[]>;
  drop(): Promise<void>;
}

/** An empty database with the collation that users have: linguistic on PostgreSQL, caseless on MySQL. */
export async function createDatabase(engine: EngineName): Promise<Database> {
  if (engine === 'sqlite') {
    const folder = mkdtempSync(join(tmpdir(), 'filterspec-'));
    const url = join(folder, 'test.sqlite');
    const drop = async (): Promise<void> => rmSync(folder, { recursive: true, force: true });
    return { engine, url, run: (sql) => runOnce(engine, url, sql), drop };
  }
  const server = serverUrl(engine);
  if (server === undefined) {
    throw new Error(`There is no ${engine} server.`);
  }
  const name = `filterspec_${randomBytes(6).toString('hex')}`;
  const settings =
    engine === 'postgres'
      ? "TEMPLATE template0 ENCODING 'UTF8' LOCALE_PROVIDER icu ICU_LOCALE 'en-US'"
      : 'CHARACTER SET utf8mb4';
  await runOnce(engine, server, `CREATE DATABASE ${name} ${settings}`);
  const url = Object.assign(new URL(server), { pathname: `/${name}` }).href;
  const drop = async (): Promise<void> => {
    await runOnce(
      engine,
      server,
      `DROP DATABASE ${name}${engine === 'postgres' ? ' WITH (FORCE)' : ''}`,
    );
  };
  return { engine, url, run: (sql) => runOnce(engine, url, sql), drop };
}

export function knexConfig({ engine, url }: Pick<Database, 'engine' | 'url'>): Knex.Config {
  if (engine === 'sqlite') {
    return { client: 'better-sqlite3', connection: { filename: url }, useNullAsDefault: true };
  }
  return {
    client: engine === 'postgres' ? 'pg' : 'mysql2',
    connection: url,
    pool: { min: 0, max: 4 },
  };
}
