import { type CallerQuery, type Dialect, placeholdersIn, readCallerQuery } from '@filterspec/sql';
import type { Knex } from 'knex';

/** The caller's query as Knex would send it. */
export interface Source {
  readonly query: CallerQuery;
  /** Each value, with the offset of its `?`. */
  readonly values: readonly { readonly at: number; readonly value: Knex.RawBinding }[];
}

/** A `?` with no backslash before it, even inside a string or a comment. */
const ANY_MARK = /(?<!\\)\?/g;

/** Compiles a select builder. Throws a `TypeError` if its values and its marks do not pair up. */
export function sourceOf(builder: Knex.QueryBuilder, dialect: Dialect): Source {
  const { sql, bindings } = builder.toSQL();
  const query = readCallerQuery(sql, dialect.name);
  if (bindings.length === 0) {
    return { query, values: [] };
  }
  let marks = placeholdersIn(query)
    .filter(({ text }) => text === '?')
    .map(({ start }) => start);
  if (marks.length !== bindings.length) {
    // mysql2 also fills in a mark inside a string, as in `interval '?' day`.
    marks = Array.from(sql.matchAll(ANY_MARK), ({ index }) => index);
  }
  if (marks.length !== bindings.length) {
    const counts = `${bindings.length} values for ${marks.length} question marks`;
    throw new TypeError(
      `This Knex query has ${counts}. Give each value a question mark of its own.`,
    );
  }
  const values = marks.map((at, index) => ({ at, value: bindings[index] as Knex.RawBinding }));
  return { query, values };
}
