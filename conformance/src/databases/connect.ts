import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import type { EngineName } from './engines.js';

/** A row as the driver gives it. */
export type RawRow = Record<string, unknown>;

/** Runs one statement on a connection of its own, through the plain driver. Throws its errors. */
export async function runOnce(engine: EngineName, url: string, sql: string): Promise<RawRow[]> {
  switch (engine) {
    case 'sqlite':
      return runOnSqlite(url, sql);
    case 'postgres':
      return runOnPostgres(url, sql);
    case 'mysql':
      return runOnMysql(url, sql);
  }
}

function runOnSqlite(path: string, sql: string): RawRow[] {
  const database = new Sqlite(path);
  try {
    const statement = database.prepare<[], RawRow>(sql);
    if (statement.reader) {
      return statement.all();
    }
    statement.run();
    return [];
  } finally {
    database.close();
  }
}

async function runOnPostgres(url: string, sql: string): Promise<RawRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    const result = await client.query(sql);
    // For several statements in one text, pg gives a list of results, which has no `rows`.
    return result.rows ?? [];
  } finally {
    await client.end();
  }
}

async function runOnMysql(url: string, sql: string): Promise<RawRow[]> {
  const connection = await mysql.createConnection(url);
  try {
    const [rows] = await connection.query(sql);
    return Array.isArray(rows) ? (rows as RawRow[]) : [];
  } finally {
    await connection.end();
  }
}
