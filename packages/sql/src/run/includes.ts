import {
  type Cell,
  groupBy,
  type Include,
  identityOf,
  keyOrder,
  type Plan,
  type Projection,
  type Scalar,
  tooManyIncluded,
  valueComparator,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { nearPairs } from '../lower/joins/index.js';
import type { Search } from '../lower/joins/matcher.js';
import { orderClause, orderTerms } from '../lower/order.js';
import { afterTables, allTies, reach } from '../lower/relation.js';
import type { Scope } from '../lower/scope.js';
import { readField } from '../lower/subject.js';
import { allOf, anyOf, numeral, opaque, type Sql, sql } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import type { Session } from './session.js';

/** Planners take quadratic time to look for an index for each of more alternatives than this. */
const MAX_PLANNED_OWNERS = 500;

/** A row as it was fetched, with its included rows once they are loaded. */
export interface Item {
  /** The projection's fields, then the keys by which each of its includes joins. */
  readonly cells: readonly Cell[];
  related?: Map<Include, readonly Item[]>;
}

/** Where the owners of an include were read. */
export interface OwnerTable {
  readonly scope: Scope;
  /** For a FROM clause, with the alias of the scope's row. */
  readonly table: Sql;
}

/** What to select for the `cells` of an `Item`. */
export function expressionsFor(scope: Scope, { fields, includes }: Projection): Expression[] {
  const pairs = includes.flatMap(({ hop }) => nearPairs(scope.statement, scope.resource, hop.join));
  const keys = pairs.map(({ own, matcher }) => selectable(matcher.keyOf(own.in(scope))));
  return [...fields.map((field) => readField(scope, field)), ...keys];
}

/** A key is no field's value, and must be selected as it is compared, not as it is shown. */
function selectable({ sql: key, type, source }: Expression): Expression {
  const isAsShown = source?.reading.sql === key && source.reading.shown === undefined;
  return isAsShown ? { sql: key, type, source } : { sql: key, type };
}

/** One statement for each included relation, however many rows there are. */
export async function loadIncludes(
  session: Session,
  plan: Plan,
  outer: OwnerTable,
  projection: Projection,
  owners: readonly Item[],
): Promise<void> {
  let nextCell = projection.fields.length;
  for (const include of projection.includes) {
    const firstCell = nextCell;
    const width = include.hop.join.on.length;
    nextCell += width;
    const keys = owners.map(({ cells }) => cells.slice(firstCell, firstCell + width));
    const identities = keys.map(identityOf);

    const wanted = distinctWithoutNulls(keys, identities);
    if (wanted.length === 0) {
      continue;
    }
    const { children, from } = await fetchRelated(session, plan, outer, include, wanted);
    for (const [index, owner] of owners.entries()) {
      owner.related ??= new Map();
      owner.related.set(include, children.get(identities[index] as string) ?? []);
    }
    if (include.includes.length > 0) {
      await loadIncludes(session, plan, from, include, [...children.values()].flat());
    }
  }
}

/** Each set of keys once. One with a null joins no row. */
function distinctWithoutNulls(sets: readonly Cell[][], identities: readonly string[]): Scalar[][] {
  const byIdentity = new Map<string, Scalar[]>();
  for (const [index, values] of sets.entries()) {
    if (!values.includes(null)) {
      byIdentity.set(identities[index] as string, values as Scalar[]);
    }
  }
  return [...byIdentity.values()];
}

/** Holds for a row that has one of the wanted sets of keys. */
function hasOneOf(searches: readonly Search[], wanted: readonly (readonly Scalar[])[]): Sql {
  const [only] = searches;
  if (only !== undefined && searches.length === 1) {
    return only.among(wanted.map(([key]) => key as Scalar));
  }
  const alternatives = wanted.map((keys) =>
    allOf(searches.map((search, position) => search.among([keys[position] as Scalar]))),
  );
  const test = anyOf(alternatives);
  return wanted.length > MAX_PLANNED_OWNERS ? opaque(test) : test;
}

/**
 * Sorts rows by their key, if that is one integer which they show. Every related row is fetched, so
 * the engine need not sort them. On SQLite that would take longer than finding them.
 */
function keyComparator(
  { resource }: Scope,
  { fields }: Projection,
): ((a: readonly Cell[], b: readonly Cell[]) => number) | undefined {
  const [key] = resource.key;
  if (resource.key.length !== 1 || key?.type !== 'integer' || !fields.includes(key)) {
    return undefined;
  }
  const column = fields.indexOf(key);
  const compare = valueComparator(key);
  return (a, b) => compare(a[column] as Scalar | null, b[column] as Scalar | null);
}

/** The related rows in key order, by the identity of their owners' keys. */
async function fetchRelated(
  session: Session,
  plan: Plan,
  outer: OwnerTable,
  include: Include,
  wanted: readonly (readonly Scalar[])[],
): Promise<{ children: Map<string, Item[]>; from: OwnerTable }> {
  const { statement, resource } = outer.scope;
  const { tables, nearScope, guard, scope } = reach(outer.scope, include.hop);
  const pairs = nearPairs(statement, resource, include.hop.join);
  const searches = pairs.map(({ own, related, matcher }, position) =>
    matcher.search(related.in(nearScope), {
      keys: [...new Set(wanted.map((keys) => keys[position] as Scalar))],
      column: own.in({ ...outer.scope, guard: undefined }).sql,
      from: outer.table,
    }),
  );
  const tie = allTies(searches.flatMap((search) => search.tie ?? []));

  const own = expressionsFor(scope, include);
  const expressions = [...own, ...searches.map(({ key }) => selectable(key))];
  const limit = plan.resource.limits.includedRows;
  const where = allOf([tie.test, hasOneOf(searches, wanted), guard]);
  const byKey = keyComparator(scope, include);
  const order = orderClause(byKey ? [] : orderTerms(scope, keyOrder(scope.resource)));
  const rows = await fetchCells(
    session,
    statement,
    expressions,
    sql`FROM ${afterTables(tie, tables)} WHERE ${where}${order} LIMIT ${numeral(limit + 1)}`,
  );
  if (rows.length > limit) {
    throw tooManyIncluded(plan);
  }
  if (byKey) {
    rows.sort(byKey);
  }

  const children = rows.map((cells): Item => ({ cells }));
  const ownerOf = ({ cells }: Item): string => identityOf(cells.slice(own.length));
  return { children: groupBy(children, ownerOf), from: { scope, table: tables } };
}
