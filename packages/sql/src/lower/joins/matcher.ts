// A filter, a count, a sort and a facet join two columns in SQL. An include has its owners' values
// already, and finds their children by those. A matcher has both ways for one pair of columns, so
// that they cannot drift apart.
import type { Scalar } from '@filterspec/core/backend';
import type { Expression } from '../../dialects/expression.js';
import type { Listed, Tie } from '../../dialects/jobs/joins.js';
import type { Sql } from '../../sql.js';

/** The owners of an include. */
export interface Owners {
  /** Their different keys. */
  readonly keys: readonly Scalar[];
  /** Their column, and a FROM clause in which that has its type. */
  readonly column: Sql;
  readonly from: Sql;
}

/** How an include finds and tells apart the related rows. */
export interface Search {
  /** The key of the owners that a related row belongs to. */
  readonly key: Expression;
  /** Holds at least for the rows that have one of these keys. */
  among(keys: readonly Scalar[]): Sql;
  /** What `key` needs to be read. */
  readonly tie?: Tie;
}

/** When the two columns of a pair are equal. Its members are given them as they are stored. */
export interface Matcher {
  /** Holds if the rows join, in a form that the related column's index serves. */
  tie(own: Expression, related: Expression): Tie;
  /** The same for the owner's index, if that cannot serve `tie`. */
  tieBack?(own: Expression, related: Expression): Tie;
  /**
   * The same as a list of the related values, which the owner's index serves. It is of the rows
   * that pass `test`.
   */
  listed(own: Expression, related: Expression): Listed & { readonly test?: Sql };
  /** Whether only that list lets the planner start from the related rows. */
  readonly needsList?: boolean;
  /** What an include selects of an owner. Owners with the same key have the same children. */
  keyOf(own: Expression): Expression;
  search(related: Expression, owners: Owners): Search;
  /**
   * Set if no index could find every spelling of a value, so that two which read alike join only
   * where this is equal too. `check` reports the rows that are missed.
   */
  readonly spellingOf?: ((column: Expression) => Sql) | undefined;
  /** Whether owners that are equal under their column's collation may join different rows. */
  readonly isFinerThanCollation?: boolean;
  /** Whether a unique index on the related column leaves room for two rows that join one owner. */
  readonly mayFindTwins?: boolean;
}
