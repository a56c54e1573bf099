// One dialect for MariaDB and MySQL, since an ORM cannot tell which it has before it connects.

import type { FieldType } from '@filterspec/core';
import { ANY_RUN } from '@filterspec/core/backend';
import {
  allOf,
  identifier,
  isAmong,
  numeral,
  raw,
  type Sql,
  sql,
  tableName,
  timeText,
  value,
} from '../sql.js';
import type { Dialect, Expression } from './dialect.js';
import { type IndexNeed, indexName, isPortableText } from './indexes.js';
import { lacksOutsidePostgres } from './lacks.js';
import { mysqlJson } from './mysql-json.js';
import { regexpRefusal } from './mysql-regexp.js';
import { hexOf, likeClause, NEEDS_ENCODING, printRegexp } from './text.js';

const PERIOD_FORMATS = { month: raw("'%Y-%m'"), day: raw("'%Y-%m-%d'") };

const asUtf8 = (text: Sql): Sql => sql`CONVERT(${text} USING utf8mb4)`;

/** UTF-8 bytes are in code point order, and unlike utf8mb4_bin they are not padded. */
const exactText = (text: Sql): Sql => sql`CAST(${asUtf8(text)} AS BINARY)`;

/** Converting also keeps an index away from LIKE, with which MariaDB loses `ab😀` for `ab%`. */
const matchableText = (text: Sql): Sql => sql`${asUtf8(text)} COLLATE utf8mb4_bin`;

/**
 * An indexed LIKE is safe if an ordinary letter or digit follows its prefix, so the prefix's last one is left out.
 * The rest is plain ASCII, which a column of any character set can be compared with.
 */
function prefixRange({ sql: column, type }: Expression, prefix: string): Sql | undefined {
  const [plain, shorter] = /^([\w @./-]{1,200})[a-z\d]/i.exec(prefix) ?? [];
  if (
    plain === undefined ||
    shorter === undefined ||
    type.type !== 'string' ||
    !('column' in type)
  ) {
    return undefined;
  }
  const range = likeClause(column, [shorter, ANY_RUN]);
  return type.collation === 'database' ? allOf([sql`${column} >= ${value(plain)}`, range]) : range;
}

/** MariaDB cannot index an expression, so the column itself must sort by code point. */
function indexFor(need: IndexNeed): Sql | undefined {
  const { length, nullable } = need.field;
  if (need.kind !== 'order' || !isPortableText(need) || length === undefined) {
    return undefined;
  }
  const column = identifier(need.field.column);
  const type = raw(
    `varchar(${length}) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin${nullable ? '' : ' NOT NULL'}`,
  );
  return sql`ALTER TABLE ${tableName(need.resource)} MODIFY ${column} ${type}, ADD INDEX ${indexName(need, 'ordered')} (${column})`;
}

/**
 * The server converts text to the connection's character set, so over utf8mb3 or latin1 an emoji would arrive as "?".
 * The driver would also parse what the server marks as JSON, and round its integers. Bytes arrive as they are.
 */
const READ_AS_BYTES: readonly FieldType[] = ['string', 'enum', 'json', 'array'];

function decodeText(raw: unknown): unknown {
  if (Buffer.isBuffer(raw)) {
    return raw.toString('utf8');
  }
  // TypeORM's cache keeps rows as JSON, which turns a Buffer into this.
  const { type, data } = raw as { readonly type?: unknown; readonly data?: number[] };
  return type === 'Buffer' && data !== undefined ? Buffer.from(data).toString('utf8') : raw;
}

export const mysql: Dialect = {
  name: 'mysql',
  // The drivers only escape parameters into the text, in a way that depends on the SQL mode and the charset.
  bindsValues: false,
  literal: (text) =>
    NEEDS_ENCODING.test(text) || /[^ -~]/.test(text)
      ? `_utf8mb4 X'${hexOf(text)}'`
      : `_utf8mb4'${text}'`,
  lacks: (item) =>
    item.kind === 'regexp' ? regexpRefusal(item.regexp) : lacksOutsidePostgres(item),

  exactText,
  // A binary collation on the value keeps the column's index. It pads, so the bytes are compared too.
  textIn: (text, values) =>
    allOf([
      isAmong(
        text,
        values.map((item) => sql`${value(item)} COLLATE utf8mb4_bin`),
      ),
      isAmong(exactText(text), values.map(value)),
    ]),
  sameText: (left, right) => sql`${exactText(left)} = ${exactText(right)}`,
  matchableText,
  like: likeClause,
  prefixRange,
  looseLike: (text, pattern) =>
    likeClause(sql`${asUtf8(text)} COLLATE utf8mb4_general_ci`, pattern),
  regexp: (text, regexp) =>
    sql`${text} REGEXP ${value(`\\A(?:${printRegexp(regexp, (code) => `\\x{${code.toString(16)}}`)})\\z`)}`,
  // The default of max_sort_length is 1024, a few bytes of which hold the length.
  sortBytes: 1020,
  nulls: { greatest: false, clause: false },

  boolean: (truth) => raw(truth ? '1' : '0'),
  double: (number) => numeral(number.toExponential()),
  toDouble: (number) => sql`(${number} + 0e0)`,
  hasFloat4: true,
  decimal: (decimal) => ({ sql: numeral(decimal), side: 0 }),
  instant: (wall) => ({
    sql: sql`TIMESTAMP ${timeText(`${wall.slice(0, 10)} ${wall.slice(11, -1)}`)}`,
    side: 0,
  }),
  // MariaDB's own UUID type sorts by rearranged parts.
  ordered: ({ sql: column, type }) =>
    type.type === 'uuid' && type.storage !== 'text' ? exactText(column) : column,
  period({ sql: column }, shift, period) {
    const time = shift === undefined ? column : sql`${column} + INTERVAL (${shift}) SECOND`;
    return period === 'year'
      ? sql`YEAR(${time})`
      : sql`DATE_FORMAT(${time}, ${PERIOD_FORMATS[period]})`;
  },
  read({ sql: column, type }) {
    // A FLOAT prints six digits, CONVERT cuts a long DOUBLE short, and a BIT(1) prints a byte.
    if (type.type === 'float') {
      return sql`CAST(${column} + 0e0 AS CHAR(40))`;
    }
    if (READ_AS_BYTES.includes(type.type)) {
      return exactText(column);
    }
    return type.type === 'boolean' ? sql`(${column} <> 0)` : asUtf8(column);
  },
  decoderFor: ({ type }) => (READ_AS_BYTES.includes(type) ? decodeText : undefined),
  sum: ({ sql: column, type }) => ({ sql: sql`SUM(${column})`, type }),

  json: mysqlJson,
  exists: (clauses) => sql`EXISTS (SELECT 1 ${clauses})`,
  cachesSubqueries: true,
  // MariaDB would push a condition on the groups inside, and then lose track of a key that is a subquery.
  groupFence: raw(' LIMIT 18446744073709551615'),

  explain: 'EXPLAIN',
  indexFor,
  indexSetting: "collation: 'database'",
};
