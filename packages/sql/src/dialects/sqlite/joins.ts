import { allOf, anyOf, list, numeral, type Sql, sql, value } from '../../sql.js';
import type { Expression, SqlType } from '../expression.js';
import type { JoinDialect } from '../jobs/joins.js';
import { blob } from './blobs.js';
import { listSpellings, tieToSpellings } from './spellings.js';
import { storageOf } from './time-forms/index.js';

const INSTANT: SqlType = { type: 'datetime', nullable: true, isNormalised: true, zone: 'UTC' };

const SECONDS_PER_DAY = 86_400;

function instant({ sql: reading, type }: Expression): Expression {
  if (type.type === 'date') {
    return { sql: sql`(${reading} || ' 00:00:00.000000')`, type: INSTANT };
  }
  if (type.isNormalised) {
    return { sql: reading, type: INSTANT };
  }
  // What is left is the text of `toISOString()`.
  return { sql: sql`replace(replace(${reading}, 'T', ' '), 'Z', '000')`, type: INSTANT };
}

function startsWith(column: Sql, start: Sql): Sql {
  return allOf([sql`${column} >= ${start}`, sql`${column} < ${start} || '~'`]);
}

function near({ sql: column, type }: Expression, time: Sql): Sql {
  const seconds = sql`substr(${time}, 1, 19)`;
  const isNearEpoch = (unitsPerSecond: number): Sql => {
    const length = type.type === 'date' ? SECONDS_PER_DAY : 1;
    const end = (offset: number): Sql =>
      sql`CAST((unixepoch(${seconds}) + ${numeral(offset)}) * ${numeral(unitsPerSecond)} AS INTEGER)`;
    return allOf([sql`${column} > ${end(-1)}`, sql`${column} < ${end(length)}`]);
  };
  const isThatDay = startsWith(column, sql`substr(${time}, 1, 10)`);
  // Without a storage, even a date is read from any form.
  switch (type.storage && storageOf(type)) {
    case 'text':
      return type.type === 'date' ? isThatDay : startsWith(column, seconds);
    case 'iso':
      return startsWith(column, sql`replace(${seconds}, ' ', 'T')`);
    case 'epoch-s':
      return isNearEpoch(1);
    case 'epoch-ms':
      return isNearEpoch(1000);
    default: {
      // An offset can put a datetime's text on the day before or after.
      const isNearDay = allOf([
        sql`${column} >= date(${seconds}, '-1 day')`,
        sql`${column} < coalesce(date(${seconds}, '+2 days'), '9999-99')`,
      ]);
      return anyOf([type.type === 'date' ? isThatDay : isNearDay, isNearEpoch(1000)]);
    }
  }
}

/** A string column can also hold a text as a blob, or as a number. */
function formsOf(text: Sql): Sql[] {
  return [text, sql`CAST(${text} AS BLOB)`, sql`CAST(${text} AS NUMERIC)`];
}

function byClass(column: Sql, [ifText, ifBlob, ifNumber]: readonly [Sql, Sql, Sql]): Sql {
  return sql`CASE typeof(${column}) WHEN 'text' THEN ${ifText} WHEN 'blob' THEN ${ifBlob} ELSE ${ifNumber} END`;
}

function fromToken(token: string): Sql {
  const content = token.slice(1);
  if (token.startsWith('b')) {
    return blob(content);
  }
  return token.startsWith('t') ? value(content) : numeral(content);
}

/** Joins on SQLite. */
export const joins: JoinDialect = {
  textForms: {
    tie(column, text, alias) {
      const form = byClass(column, [sql`0`, sql`1`, sql`2`]);
      return tieToSpellings(column, form, formsOf(text), alias);
    },
    listed: (column, text, alias) => listSpellings(column, formsOf(text), alias),
  },
  token: (column) =>
    byClass(column, [sql`'t' || ${column}`, sql`'b' || hex(${column})`, sql`'n' || ${column}`]),
  // Beside a CAST, a numeral is taken for its number, and other text stays text.
  numberOf: (text) =>
    sql`CAST(CASE WHEN ${text} = CAST(${text} AS NUMERIC) THEN ${text} END AS NUMERIC)`,
  convertsForeignKeys: true,
  // A compound query has the collation of its first part. OFFSET keeps it from being taken apart.
  valuesLike(column, from, tokens) {
    const rows = list(tokens.map((token) => sql`(${fromToken(token)})`));
    return sql`SELECT ${column} AS fsc0 FROM ${from} WHERE 0 UNION ALL SELECT * FROM (VALUES ${rows}) LIMIT -1 OFFSET 0`;
  },
  times: { instant, near },
};
