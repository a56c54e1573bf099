// SQL for whole rows and whole transactions, where no field's type is involved.
import type { DialectName } from '@filterspec/core';
import { list, raw, type Sql, sql } from '../sql.js';
import type { Dialect } from './dialect.js';
import { quoteName } from './lexicon.js';

/** A name as the database itself gave it, which an ORM must not map as it maps a resource's names. */
export function verbatimName({ name: dialect }: Dialect, name: string): Sql {
  return raw(quoteName(dialect, name));
}

const FINGERPRINTS: Readonly<Record<DialectName, (columns: readonly Sql[]) => Sql>> = {
  sqlite: (columns) => {
    const quoted = columns.map((column) => sql`quote(${column})`);
    return sql`(${list(quoted, " || ',' || ")})`;
  },
  postgres: (columns) => sql`CAST(ROW(${list(columns)}) AS text)`,
  // MariaDB cannot index a long text in a temporary table, and would compare it with every row.
  mysql: (columns) => {
    const quoted = columns.map((column) => sql`QUOTE(CAST(${column} AS BINARY))`);
    return sql`UNHEX(SHA2(CONCAT_WS(',', ${list(quoted)}), 256))`;
  },
};

/** A value that is never null, and is equal for two rows only if these columns are. They may be of any type. */
export function fingerprintOf({ name }: Dialect, columns: readonly Sql[]): Sql {
  return columns.length === 0 ? raw('1') : FINGERPRINTS[name](columns);
}

const SNAPSHOT_STARTS: Readonly<Record<DialectName, readonly string[]>> = {
  sqlite: ['BEGIN'],
  postgres: ['BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'],
  mysql: ['SET TRANSACTION ISOLATION LEVEL REPEATABLE READ', 'START TRANSACTION READ ONLY'],
};

/** The statements that start a transaction in which every read sees the same moment. */
export function snapshotStart({ name }: Dialect): readonly string[] {
  return SNAPSHOT_STARTS[name];
}
