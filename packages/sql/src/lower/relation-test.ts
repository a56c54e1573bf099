import type { Condition, Hop } from '@filterspec/core/backend';
import { allOf, list, opaque, type Sql, sql } from '../sql.js';
import { nearPairs } from './joins/index.js';
import { afterTables, allTies, follow, reach } from './relation.js';
import { prefersIn, startsFromRelated } from './relation-planner.js';
import type { Scope } from './scope.js';
import { lowerOnVisible } from './visible.js';

/**
 * A planner turns EXISTS into a join and searches all orders of its joins, which is slow for many.
 */
const MAX_SEMI_JOINS = 8;

/** Whether a related row satisfies `where`. As a subquery, it never repeats the owner's rows. */
export function lowerRelationTest(scope: Scope, hop: Hop, where: Condition, negated: boolean): Sql {
  const { statement, isNarrowed = false, isRevisited = false } = scope;
  if (statement.testsEachRow) {
    // No planner turns a subquery that gives a value into a join or a hash table.
    const { tables, on, scope: reached } = follow(scope, hop, { mayRepeat: true });
    const condition = allOf([on, lowerOnVisible(reached, where)]);
    const found = sql`(SELECT 1 FROM ${tables} WHERE ${condition} LIMIT 1)`;
    return negated ? sql`${found} IS NULL` : sql`${found} IS NOT NULL`;
  }
  const mayJoin = statement.relationTests < MAX_SEMI_JOINS;
  statement.relationTests++;

  const situation = {
    where,
    isNegated: negated,
    isToMany: hop.relation.many,
    isNarrowed,
    isRevisited,
  };
  const startsThere = mayJoin && startsFromRelated(situation);
  const needsList =
    startsThere &&
    nearPairs(statement, scope.resource, hop.join).some(({ matcher }) => matcher.needsList);
  if (needsList || (statement.dialect.runsExistsPerRow && prefersIn(situation))) {
    const isListed = asIn(scope, hop, where);
    // NOT IN would be null, and not true, if either side held a null.
    return negated ? sql`(${isListed}) IS NOT TRUE` : isListed;
  }
  const exists = asExists(scope, hop, where, startsThere);
  const test = negated ? sql`NOT ${exists}` : exists;
  return mayJoin ? test : opaque(test);
}

/** `startsThere` tells that the related rows are few, and are best found first. */
function asExists(scope: Scope, hop: Hop, where: Condition, startsThere: boolean): Sql {
  const { statement } = scope;
  const { tables, on, nearScope, scope: reached } = follow(scope, hop, { mayRepeat: true });
  // Many rows can share one target of a link table or a foreign key.
  const isRevisited = scope.isRevisited || hop.join.link !== undefined || hop.join.isByKey;
  const condition = lowerOnVisible({ ...reached, isNarrowed: true, isRevisited }, where);

  const pairs = startsThere ? nearPairs(statement, scope.resource, hop.join) : [];
  const tiesBack = pairs.flatMap(
    ({ own, related, matcher }) => matcher.tieBack?.(own.in(scope), related.in(nearScope)) ?? [],
  );
  if (tiesBack.length === 0) {
    return statement.dialect.exists(sql`FROM ${tables} WHERE ${allOf([on, condition])}`);
  }
  // MariaDB turns EXISTS into a join only if it has plain equalities, and IN whatever it has.
  const back = allTies(tiesBack);
  return sql`1 IN (SELECT 1 FROM ${afterTables(back, tables)} WHERE ${allOf([on, back.test, condition])})`;
}

function asIn(scope: Scope, hop: Hop, where: Condition): Sql {
  const { tables, nearScope, guard, scope: inner } = reach(scope, hop, { mayRepeat: true });
  const lists = nearPairs(scope.statement, scope.resource, hop.join).map(
    ({ own, related, matcher }) => matcher.listed(own.in(scope), related.in(nearScope)),
  );
  const own = lists.flatMap((listed) => listed.own);
  const related = lists.flatMap((listed) => listed.related);
  const from = list([tables, ...lists.flatMap((listed) => listed.tables ?? [])], ' CROSS JOIN ');
  const tests = lists.flatMap((listed) => listed.test ?? []);
  const condition = allOf([guard, lowerOnVisible(inner, where), ...tests]);
  return sql`(${list(own)}) IN (SELECT ${list(related)} FROM ${from} WHERE ${condition})`;
}
