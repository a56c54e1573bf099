import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { promisify } from 'node:util';
import type { DialectName } from '@filterspec/core';
import knex, { type Knex } from 'knex';
import { EXIT, Failure } from '../failure.js';
import type { Target } from './target.js';

const DRIVERS: Readonly<Record<DialectName, string>> = {
  sqlite: 'better-sqlite3',
  postgres: 'pg',
  mysql: 'mysql2',
};

/** How long a server may take to accept a connection, or to report a statement's timeout. */
export const PATIENCE_MS = 5000;

/** What is used of a pg or mysql2 connection. */
interface Connection {
  query(sql: string, done: (error: Error | null, rows: { version?: string }[]) => void): void;
  readonly stream?: Socket;
  readonly connection?: { readonly stream: Socket };
}

/** A read-only pool in UTC, which connects on first use. SQLite cannot time out a statement: see serve/workers.ts. */
export function connect(target: Target, timeoutMs = 0): Knex {
  const client = DRIVERS[target.dialect];
  checkDriver(client);
  const quiet = (): void => {};
  // Knex would log faults with their stacks. They are thrown too, and reported in one line.
  const log = { warn: quiet, error: quiet };
  // Knex's own quoting takes the end of `size[0]` for a subscript.
  const mark = target.dialect === 'postgres' ? '"' : '`';
  const wrapIdentifier = (name: string): string =>
    name === '*' ? name : mark + name.replaceAll(mark, mark + mark) + mark;
  const common = { client, log, wrapIdentifier, compileSqlOnError: false };
  if (target.dialect === 'sqlite') {
    const connection = { filename: target.location, options: { readonly: true } };
    return knex({ ...common, connection, useNullAsDefault: true });
  }
  const afterCreate = (connection: Connection, done: (error: unknown) => void): void => {
    startSession(connection, target, timeoutMs).then(() => done(null), done);
  };
  return knex({
    ...common,
    connection:
      target.dialect === 'postgres'
        ? { connectionString: target.location, connectionTimeoutMillis: PATIENCE_MS }
        : { uri: target.location, connectTimeout: PATIENCE_MS, timezone: 'Z' },
    pool: { min: 0, max: 10, afterCreate },
    acquireConnectionTimeout: timeoutMs + 2 * PATIENCE_MS,
  });
}

export function rowsOf(db: Knex, table: string): Knex.QueryBuilder {
  // Knex would trim such a name, or take a part of it for an alias.
  return /^\s|\s$|\sas\s/i.test(table)
    ? db.from(db.raw(db.client.wrapIdentifier(table)))
    : db(table);
}

function checkDriver(name: string): void {
  // Knex requires the driver from its own place.
  const requireAsKnex = createRequire(createRequire(import.meta.url).resolve('knex'));
  try {
    requireAsKnex.resolve(name);
  } catch {
    throw new Failure(
      `This database needs a driver. Install it beside filterspec: npm install ${name}`,
      EXIT.failed,
    );
  }
}

async function startSession(
  connection: Connection,
  { dialect, schema }: Target,
  timeoutMs: number,
): Promise<void> {
  const run = promisify(connection.query).bind(connection);
  const socket = connection.connection?.stream ?? connection.stream;
  // A host that vanishes sends nothing, and its connections would fill the pool for good.
  if (timeoutMs > 0) {
    socket?.setTimeout(timeoutMs + PATIENCE_MS, () => socket.destroy(timedOut()));
  }
  try {
    if (dialect === 'postgres') {
      const searchPath =
        schema === undefined ? '' : `SET search_path = "${schema.replaceAll('"', '""')}", public;`;
      await run(
        `SET default_transaction_read_only = on; SET TIME ZONE 'UTC'; SET DateStyle = ISO; ${searchPath}`,
      );
      if (timeoutMs > 0) {
        await run(`SET statement_timeout = ${timeoutMs}`);
      }
      return;
    }
    await run('SET SESSION TRANSACTION READ ONLY');
    await run("SET time_zone = '+00:00'");
    if (timeoutMs === 0) {
      return;
    }
    const isMariadb = (await run('SELECT VERSION() AS version'))[0]?.version?.includes('MariaDB');
    await run(
      isMariadb
        ? `SET max_statement_time = ${timeoutMs / 1000}`
        : `SET max_execution_time = ${timeoutMs}`,
    );
  } catch (error) {
    socket?.destroy();
    throw error;
  }
}

function timedOut(): Error {
  return Object.assign(new Error('The server does not answer.'), { code: 'ETIMEDOUT' });
}
