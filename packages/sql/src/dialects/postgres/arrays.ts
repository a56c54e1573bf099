import type { Scalar } from '@filterspec/core/backend';
import { allOf, anyOf, raw, type Sql, sql, value } from '../../sql.js';
import type { Expression } from '../expression.js';
import type { JsonDialect } from '../jobs/json.js';
import { heldTexts, isCommon } from './encodings.js';
import { asJson, json } from './json.js';

/** `has any` on JSON takes one `@>` for each value. Beyond this many, the elements are read. */
const MAX_CONTAINMENTS = 50;

const SMALLINT_LIMIT = 2 ** 15;
const INTEGER_LIMIT = 2 ** 31;

function jsonHas(
  { sql: array, type }: Expression,
  all: boolean,
  stored: readonly Scalar[],
): Sql | undefined {
  // An integer beyond 2^53 may be stored as a number or as a string, and `@>` would see only one.
  if (stored.some((item) => typeof item === 'bigint')) {
    return undefined;
  }
  const document = type.isDocument ? array : json.root(array);
  const holds = (items: readonly Scalar[]): Sql => sql`${document} @> ${asJson(items)}`;
  if (all) {
    return holds(stored);
  }
  if (stored.length > MAX_CONTAINMENTS) {
    return undefined;
  }
  return anyOf(stored.map((item) => holds([item])));
}

function arrayLiteral(stored: readonly Scalar[]): string {
  const items = stored.map((item) => `"${String(item).replace(/["\\]/g, '\\$&')}"`);
  return `{${items.join(',')}}`;
}

/**
 * For texts that the database may be unable to hold, which cannot be sent without a type. One of
 * the two casts changes nothing, and so keeps the column's GIN index.
 */
function hasTexts(array: Sql, all: boolean, texts: readonly string[]): Sql {
  const literal = heldTexts(texts, all);
  const tests = [raw('text[]'), raw('varchar[]')].map(
    (type) => sql`CAST(${array} AS ${type}) ${operatorOf(all)} CAST(${literal} AS ${type})`,
  );
  return allOf(tests);
}

function operatorOf(all: boolean): Sql {
  return raw(all ? '@>' : '&&');
}

function nativeHas({ sql: array, type }: Expression, all: boolean, stored: readonly Scalar[]): Sql {
  const literal = arrayLiteral(stored);
  if (!isCommon(literal) && type.items?.storage !== 'enum') {
    return hasTexts(array, all, stored as readonly string[]);
  }
  // A literal without a type takes the column's, which keeps its GIN index. But {40000} would fail
  // against a smallint[], so for a number that may not fit, the column is widened.
  const limit = type.items?.storage === 'int4' ? INTEGER_LIMIT : SMALLINT_LIMIT;
  const fits = stored.every((item) => typeof item === 'string' || Math.abs(Number(item)) < limit);
  const column = fits ? array : sql`CAST(${array} AS bigint[])`;
  return sql`${column} ${operatorOf(all)} ${value(literal)}`;
}

/** Native arrays, and the quick tests of arrays that are stored as JSON. */
export const arrays: JsonDialect['arrays'] = {
  elements: (array, alias) => ({
    table: sql`unnest(${array}) AS ${alias}(item)`,
    element: sql`${alias}.item`,
  }),
  size: (array) => sql`cardinality(${array})`,

  has(array, all, stored) {
    if (array.type.storage === 'json') {
      return jsonHas(array, all, stored);
    }
    // A literal that is no value of the column's own type would fail the statement.
    if (array.type.items?.storage === 'cast') {
      return undefined;
    }
    // Floats are compared one by one, since the elements may have four bytes or eight.
    if (array.type.items?.type === 'float') {
      return undefined;
    }
    return nativeHas(array, all, stored);
  },
};
