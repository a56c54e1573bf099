import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import type { EngineName } from './engines.js';

export type RawRow = Record<string, unknown>;

/** Runs one statement on a connection of its own, through the plain driver. */
export async function runOnce(engine: EngineName, url: string, sql: string): Promise<RawRow[]> {
  if (engine === 'sqlite') {
    const database = new Sqlite(url);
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
  if (engine === 'postgres') {
    const client = new pg.Client(url);
    await client.connect();
    try {
      return (await client.query(sql)).rows ?? [];
    } finally {
      await client.end();
    }
  }
  const connection = await mysql.createConnection(url);
  try {
    const [rows] = await connection.query(sql);
    return Array.isArray(rows) ? (rows as RawRow[]) : [];
  } finally {
    await connection.end();
  }
}
