import { raw, type Sql, sql, value } from '../../sql.js';
import { directionOf, indexesOf, isSet, qualified } from '../common/catalog.js';
import type {
  Catalog,
  CatalogReader,
  DriverError,
  PlannedIndex,
  PlannedPart,
  StoredColumn,
  StoredIndex,
  StoredTable,
  TablePath,
} from '../jobs/catalog.js';
import { asText } from './text.js';

/** Tables, partitioned tables and materialized views. */
const INDEXABLE_KINDS = ['r', 'p', 'm'];

/**
 * The SQLSTATEs that are not about the statement: the connection (08), an aborted transaction
 * (25P02), the login (28), a conflict (40), resources (53), a lock (55P03), a timeout or a shutdown
 * (57), and the server's own failures (58, XX).
 */
const OUTSIDE_CAUSES = /^(?:08|25P02|28|40|53|55P03|57|58|XX)/;
const SQLSTATE = /^(?:\d\w|P0|HV|F0)\w{3}$/;
const INSUFFICIENT_PRIVILEGE = '42501';

async function table(read: CatalogReader, path: TablePath): Promise<StoredTable | undefined> {
  // This finds a name as a statement does, along the search path.
  const oid = sql`to_regclass(${asText(value(path.written))})`;
  const [found] = await read({ kind: 'relkind' }, sql`FROM pg_class WHERE oid = ${oid}`);
  if (found === undefined) {
    return undefined;
  }
  const columns = await readColumns(read, oid);
  if (!INDEXABLE_KINDS.includes(String(found.kind))) {
    return { columns, indexes: undefined };
  }
  return { columns, indexes: await readIndexes(read, oid) };
}

async function readColumns(read: CatalogReader, oid: Sql): Promise<StoredColumn[]> {
  // Unwraps each domain (`typtype` d) and array (`typcategory` A), down to the innermost type.
  const innermost = sql`WITH RECURSIVE layers AS (
      SELECT atttypid AS type, FALSE AS is_array
      UNION ALL
      SELECT CASE WHEN typtype = 'd' THEN typbasetype ELSE typelem END, is_array OR typtype <> 'd'
      FROM layers JOIN pg_type ON pg_type.oid = type WHERE typtype = 'd' OR typcategory = 'A')
    SELECT typname, typtype, is_array FROM layers JOIN pg_type ON pg_type.oid = type
    WHERE typtype <> 'd' AND typcategory <> 'A'`;
  const rows = await read(
    {
      name: 'attname',
      declared: 'format_type(atttypid, atttypmod)',
      base: "CASE WHEN typtype = 'e' THEN 'enum' ELSE typname END",
      isArray: 'is_array',
      isRequired: 'attnotnull',
      // In another encoding, a sort converts the text, which no index may do.
      sortsAsStored: "getdatabaseencoding() IN ('UTF8', 'SQL_ASCII')",
    },
    sql`FROM pg_attribute, LATERAL (${innermost}) AS innermost
      WHERE attrelid = ${oid} AND attnum > 0 AND NOT attisdropped ORDER BY attnum`,
  );
  return rows.map((row) => ({
    name: String(row.name),
    declared: String(row.declared),
    base: String(row.base),
    isArray: isSet(row.isArray),
    isFloat4: row.base === 'float4',
    indexesExactOrder: isSet(row.sortsAsStored),
    nullable: !isSet(row.isRequired),
  }));
}

async function readIndexes(read: CatalogReader, oid: Sql): Promise<StoredIndex[]> {
  // An index on `CAST(name AS text)` has no column's number, so it is known by how it prints.
  const printed = sql`btrim(pg_get_indexdef(indexrelid, place + 1, TRUE), '()')`;
  const isCast = sql`indkey[place] = 0 AND ${printed} = quote_ident(attname) || ${value('::text')}`;
  const isText = raw("atttypid IN (to_regtype('text'), to_regtype('varchar'))");
  const rows = await read(
    {
      index: 'relname',
      predicate: 'pg_get_expr(indpred, indrelid)',
      column: 'attname',
      isPlain: sql`indcollation[place] = attcollation AND (indkey[place] > 0 OR ${isText})`,
      isExact: sql`collname = 'C' AND (indkey[place] = 0 OR ${isText})`,
      // 1 is DESC NULLS LAST, and 2 is ASC NULLS FIRST.
      placesNulls: 'indoption[place] IN (1, 2)',
      isOrdered: "amname = 'btree' AND opcname NOT LIKE '%pattern_ops'",
    },
    sql`FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid JOIN pg_am ON pg_am.oid = relam
      CROSS JOIN generate_series(0, indnkeyatts - 1) AS place
      JOIN pg_opclass ON pg_opclass.oid = indclass[place]
      LEFT JOIN pg_collation ON pg_collation.oid = indcollation[place]
      LEFT JOIN pg_attribute ON attrelid = indrelid AND (attnum = indkey[place] OR ${isCast})
      WHERE indrelid = ${oid} AND indisvalid AND amname IN ('btree', 'hash')
      ORDER BY relname, place`,
  );
  return indexesOf(rows, (row) => ({
    column: row.column ?? undefined,
    isPlain: isSet(row.isPlain),
    isExact: isSet(row.isExact),
    isOrdered: isSet(row.isOrdered),
    placesNulls: isSet(row.placesNulls),
  }));
}

/** An exact part is the very expression that text.ts writes, or the planner would not use it. */
function partText(part: PlannedPart): string {
  const expression = part.isExact ? `(CAST(${part.name} AS text) COLLATE "C")` : part.name;
  return expression + directionOf(part);
}

function createIndex({ name, schema, table: owner, parts }: PlannedIndex): string {
  return `CREATE INDEX ${name} ON ${qualified(schema, owner)} (${parts.map(partText).join(', ')})`;
}

function faultCode(error: DriverError): string | undefined {
  const code = String(error.code);
  return SQLSTATE.test(code) && !OUTSIDE_CAUSES.test(code) ? code : undefined;
}

/** PostgreSQL's tables, from `pg_catalog`. */
export const catalog: Catalog = {
  table,
  foldName: (name) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  hasExactNames: true,
  needlessStorages: [],
  createIndex,
  faultCode,
  isDenied: ({ code }) => code === INSUFFICIENT_PRIVILEGE,
  transactionMark: raw('concat(pg_backend_pid(), to_json(transaction_timestamp()))'),
};
