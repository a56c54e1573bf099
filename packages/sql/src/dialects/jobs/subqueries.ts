import type { Condition } from '@filterspec/core/backend';
import type { Sql } from '../../sql.js';

/** A test of a relation, with what is known about the place where it stands. */
export interface RelationTest {
  /** What a related row must satisfy. */
  readonly where: Condition;
  readonly isNegated: boolean;
  readonly isToMany: boolean;
  /** Whether another condition has picked few outer rows already. */
  readonly isNarrowed: boolean;
  /** Whether many rows further out can lead to each outer row. */
  readonly isRevisited: boolean;
}

/** Chooses between `EXISTS (…)` and `key IN (…)` for an engine that does not. */
export interface RelationPlanner {
  /** Whether this condition, among others that must all hold, is likely to leave few rows. */
  narrows(condition: Condition): boolean;
  prefersIn(test: RelationTest): boolean;
}

/** Conditions that stop an engine from reusing a subquery's result where it must not. */
export interface CacheBreakers {
  /** For a subquery that is tied to its outer row by text. `key` is the rest of that row's key. */
  forText(key: readonly Sql[]): Sql;
  /** For a subquery over the elements of the outer row's array. */
  readonly forElements: Sql;
}

/** Subqueries, by which relations, arrays and groups are read. */
export interface SubqueryDialect {
  /** `clauses` is `FROM … WHERE …`. */
  exists(clauses: Sql): Sql;
  /** Whether EXISTS runs for every outer row, where other engines choose by cost. */
  readonly runsExistsPerRow?: true;
  /** Goes with `runsExistsPerRow`. */
  readonly relationPlanner?: RelationPlanner;
  /** Whether a subquery's result is reused for outer rows that look alike to the engine. */
  readonly cachesSubqueries?: true;
  /** Goes with `cachesSubqueries`. */
  readonly cacheBreakers?: CacheBreakers;
  /** Ends a grouping subquery, where conditions from outside must not be pushed into it. */
  readonly groupFence?: Sql;
}
