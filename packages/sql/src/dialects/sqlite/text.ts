import { isAmong, raw, type Sql, sql, value } from '../../sql.js';
import { hexOf, NEEDS_ENCODING } from '../common/literals.js';
import type { TextDialect } from '../jobs/text.js';
import { like, looseLike } from './patterns.js';

/** SQLite has no REGEXP, so an adapter registers this function where its driver can. */
export const MATCH_FUNCTION = 'filterspec_matches';

/** BINARY is the default, but a column may be declared NOCASE. */
function exactText(text: Sql): Sql {
  return sql`${text} COLLATE BINARY`;
}

function literal(text: string): string {
  if (NEEDS_ENCODING.test(text)) {
    return `CAST(X'${hexOf(text)}' AS TEXT)`;
  }
  return `'${text}'`;
}

/** Strings on SQLite, whose lower() changes only A to Z. */
export const text: TextDialect = {
  bindsValues: true,
  literal,
  exactText,
  textIn: (column, values) => isAmong(exactText(column), values.map(value)),
  sameText: (left, right) => sql`${exactText(left)} = ${right}`,
  matchableText: (column) => column,
  like,
  regexp: (column, regexp) =>
    sql`${raw(MATCH_FUNCTION)}(${value(JSON.stringify(regexp))}, ${column})`,
  looseLike,
  lowerAscii: (column) => sql`lower(${column})`,
};
