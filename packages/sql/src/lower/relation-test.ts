import type { Condition, Hop } from '@filterspec/core/backend';
import { allOf, list, opaque, raw, type Sql, sql } from '../sql.js';
import { follow, joinValue, reach } from './relation.js';
import type { Scope } from './scope.js';
import { lowerOnVisible } from './visible.js';

/** A planner turns EXISTS into a join and searches all orders of its joins, which is slow beyond a few. */
const MAX_SEMI_JOINS = 8;

/** Whether a related row satisfies `where`. It is a subquery, so it never repeats or trims the owner's rows. */
export function lowerRelationTest(scope: Scope, hop: Hop, where: Condition, negated: boolean): Sql {
  const { statement } = scope;
  const mayJoin = statement.relationTests++ < MAX_SEMI_JOINS;
  if (statement.dialect.runsExistsPerRow) {
    // Unlike EXISTS, IN is worked out once.
    const isSelective = !negated && !scope.isNarrowed && picksFewRows(where);
    if (isSelective || (hop.relation.many && scope.isRevisited)) {
      const test = fromRelatedRows(scope, hop, where);
      return negated ? sql`(${test}) IS NOT TRUE` : test;
    }
  }
  const { tables, on, scope: reached } = follow(scope, hop);
  const isRevisited = scope.isRevisited || hop.join.link !== undefined || hop.join.isByKey;
  const inner = { ...reached, isNarrowed: true, isRevisited };
  const clauses = sql`FROM ${tables} WHERE ${allOf([on, lowerOnVisible(inner, where)])}`;
  const test = sql`${raw(negated ? 'NOT ' : '')}${statement.dialect.exists(clauses)}`;
  return mayJoin ? test : opaque(test);
}

function fromRelatedRows(scope: Scope, hop: Hop, where: Condition): Sql {
  const { tables, nearScope, guard, scope: inner } = reach(scope, hop);
  const { on } = hop.join;
  const own = on.map(([left]) => {
    const column = joinValue(scope, left);
    return left.type === 'string' && left.collation === undefined
      ? scope.statement.dialect.exactText(column)
      : column;
  });
  const related = on.map(([, right]) => joinValue(nearScope, right));
  return sql`(${list(own)}) IN (SELECT ${list(related)} FROM ${tables} WHERE ${allOf([guard, lowerOnVisible(inner, where)])})`;
}

/** Whether the condition asks for particular values of a field that has many. A guard's hidden field does not count. */
export function isLookup(condition: Condition): boolean {
  if (condition.kind !== 'in' && (condition.kind !== 'compare' || condition.op !== 'eq')) {
    return false;
  }
  const { subject } = condition;
  return (
    subject.kind === 'field' &&
    !subject.type.hidden &&
    subject.type.type !== 'enum' &&
    subject.type.type !== 'boolean'
  );
}

function picksFewRows(condition: Condition): boolean {
  if (condition.kind === 'and') {
    return condition.args.some(picksFewRows);
  }
  if (condition.kind === 'or') {
    return condition.args.every(picksFewRows);
  }
  return condition.kind === 'exists' ? picksFewRows(condition.where) : isLookup(condition);
}
