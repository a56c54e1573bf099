import type { Field } from '@filterspec/core';
import {
  among,
  and,
  type Cell,
  type Condition,
  groupBy,
  type Include,
  identityOf,
  keyOrder,
  or,
  type Plan,
  type Projection,
  type Scalar,
  tooManyIncluded,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/dialect.js';
import { orderClause, orderTerms } from '../lower/order.js';
import { reach } from '../lower/relation.js';
import type { Scope } from '../lower/scope.js';
import { lowerField } from '../lower/subject.js';
import { lowerOnVisible } from '../lower/visible.js';
import { allOf, numeral, sql } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import type { Session } from './session.js';

export interface Item {
  /** The projection's fields, then the columns by which each of its includes joins. */
  readonly cells: readonly Cell[];
  related?: Map<Include, readonly Item[]>;
}

export function expressionsFor(scope: Scope, { fields, includes }: Projection): Expression[] {
  const joined = includes.flatMap(({ hop }) => hop.join.on.map(([left]) => left));
  const selected = [...fields, ...joined];
  return selected.map((field) => ({ sql: lowerField(scope, field), type: field }));
}

/** One statement for each included relation, however many rows there are. */
export async function loadIncludes(
  session: Session,
  plan: Plan,
  outer: Scope,
  projection: Projection,
  owners: readonly Item[],
): Promise<void> {
  let column = projection.fields.length;
  for (const include of projection.includes) {
    const [from, to] = [column, column + include.hop.join.on.length];
    column = to;
    const joinValues = (owner: Item): readonly Cell[] => owner.cells.slice(from, to);
    const wanted = new Map(
      owners
        .map(joinValues)
        .filter((values) => !values.includes(null))
        .map((values) => [identityOf(values), values]),
    );
    if (wanted.size === 0) {
      continue;
    }
    const { children, scope } = await fetchRelated(session, plan, outer, include, [
      ...wanted.values(),
    ] as Scalar[][]);
    for (const owner of owners) {
      owner.related ??= new Map();
      owner.related.set(include, children.get(identityOf(joinValues(owner))) ?? []);
    }
    await loadIncludes(session, plan, scope, include, [...children.values()].flat());
  }
}

/** The related rows in key order, by the identity of the values that join them to their owners. */
async function fetchRelated(
  session: Session,
  plan: Plan,
  outer: Scope,
  include: Include,
  wanted: readonly (readonly Scalar[])[],
): Promise<{ children: Map<string, Item[]>; scope: Scope }> {
  const { tables, nearScope, guard, scope } = reach(outer, include.hop);
  const joinFields: Field[] = include.hop.join.on.map(([, right]) => right);
  const isAmong = (i: number, values: readonly unknown[]): Condition =>
    among({ kind: 'field', type: joinFields[i] as Field }, values as Scalar[]);
  const isWanted =
    joinFields.length === 1
      ? isAmong(0, wanted.flat())
      : or(wanted.map((values) => and(values.map((value, i) => isAmong(i, [value])))));

  const own = expressionsFor(scope, include);
  const expressions = [
    ...own,
    ...joinFields.map((field) => ({ sql: lowerField(nearScope, field), type: field })),
  ];
  const limit = plan.resource.limits.includedRows;
  const where = allOf([lowerOnVisible(nearScope, isWanted), guard]);
  const order = orderClause(orderTerms(scope, keyOrder(scope.resource)));
  const rows = await fetchCells(
    session,
    scope.statement,
    expressions,
    sql`FROM ${tables} WHERE ${where}${order} LIMIT ${numeral(limit + 1)}`,
  );
  if (rows.length > limit) {
    throw tooManyIncluded(plan);
  }

  const children = rows.map((cells): Item => ({ cells }));
  return { children: groupBy(children, ({ cells }) => identityOf(cells.slice(own.length))), scope };
}
