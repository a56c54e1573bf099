import type { Regexp } from '@filterspec/core/backend';
import { allOf, isAmong, type Sql, sql, value } from '../../sql.js';
import { NEEDS_ENCODING } from '../common/literals.js';
import { likeClause, printRegexp } from '../common/patterns.js';
import type { TextDialect } from '../jobs/text.js';

/** Written out, since TypeORM takes `::text` for a parameter if the caller has one named `text`. */
export function asText(expression: Sql): Sql {
  return sql`CAST(${expression} AS text)`;
}

/** Without the cast, a citext would stay caseless, and an enum would refuse the collation. */
export function exactText(text: Sql): Sql {
  return sql`${asText(text)} COLLATE "C"`;
}

/** Under the "C" collation, lower() changes only A to Z. */
export function lowerAscii(text: Sql): Sql {
  return sql`lower(${exactText(text)})`;
}

function literal(text: string): string {
  if (!NEEDS_ENCODING.test(text)) {
    return `'${text}'`;
  }
  const encode = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `E'${text.replace(new RegExp(NEEDS_ENCODING, 'gu'), encode)}'`;
}

/**
 * A second, stricter test beside one that an index serves. Written plainly, the planner would take
 * the two for independent and expect far too few rows. It expects this form to pass nearly all.
 */
function recheck(condition: Sql): Sql {
  return sql`NULLIF(${condition}, FALSE) IS NOT NULL`;
}

function textIn(text: Sql, values: readonly string[]): Sql {
  const literals = values.map(value);
  // Plain equality is exact, except under a nondeterministic collation, which can have 'a' = 'A'.
  return allOf([isAmong(asText(text), literals), recheck(isAmong(exactText(text), literals))]);
}

function regexp(text: Sql, pattern: Regexp): Sql {
  const written = printRegexp(pattern, (code) => `\\U${code.toString(16).padStart(8, '0')}`);
  return sql`${text} ~ ${value(`^(?:${written})$`)}`;
}

/** Strings on PostgreSQL. */
export const text: TextDialect = {
  bindsValues: true,
  literal,
  typedText: asText,
  exactText,
  textIn,
  sameText: (left, right) => recheck(sql`${exactText(left)} = ${exactText(right)}`),
  hasExactEnums: true,
  matchableText: exactText,
  like: likeClause,
  regexp,
  looseLike: (column, pattern) => likeClause(lowerAscii(column), pattern),
  lowerAscii,
};
