import type { Row } from '@filterspec/core';
import { type Cell, type Findings, type Plan, rowMaker } from '@filterspec/core/backend';
import { orderClause, orderTerms } from '../lower/order.js';
import { lowerSubject } from '../lower/subject.js';
import { identifier, list, sql } from '../sql.js';
import { type Fetched, fetchPage, fetchTotal, type Listing } from './fetch-page.js';
import { partitionKeys } from './group-by.js';
import type { Item } from './includes.js';
import { expressionsFor, loadIncludes } from './includes.js';
import { Matches } from './matches.js';
import type { Session } from './session.js';

export async function findRows(
  session: Session,
  plan: Plan,
): Promise<Omit<Findings<Item & Fetched>, 'facets'>> {
  const listing = rowListing(session, plan);
  const items = await fetchPage(
    session,
    plan,
    listing,
    expressionsFor(listing.scope, plan.projection),
  );
  await loadIncludes(session, plan, listing.scope, plan.projection, items.slice(0, plan.limit));
  const rowOf: (item: Item) => Row = rowMaker<Item>(plan, {
    cell: (item, _field, index) => item.cells[index] as Cell,
    related: (item, include) => item.related?.get(include) ?? [],
  });
  // A first page that is not full has counted the rows already.
  const isWhole =
    plan.cursor === undefined && plan.offset === 0 && plan.limit > 0 && items.length <= plan.limit;
  const total = !plan.count
    ? undefined
    : isWhole
      ? items.length
      : await fetchTotal(session, rowListing(session, plan));
  return { items, positionOf: (item) => item.position, rowOf, total };
}

function rowListing(session: Session, plan: Plan): Listing {
  const matches = new Matches(session, plan);
  if (plan.distinct.length === 0) {
    return matches;
  }
  const { scope } = matches;
  const keys = plan.distinct.flatMap((subject) =>
    partitionKeys(scope.statement, lowerSubject(scope, subject)),
  );
  const rank = identifier('fsrank');
  const window = sql`ROW_NUMBER() OVER (PARTITION BY ${list(keys)}${orderClause(orderTerms(scope, plan.order))})`;
  const firsts = new Matches(
    session,
    plan,
    sql`(SELECT ${scope.row}.*, ${window} AS ${rank} ${matches.clauses()})`,
  );
  return {
    scope: firsts.scope,
    clauses: (...conditions) => firsts.clauses(sql`${firsts.scope.row}.${rank} = 1`, ...conditions),
  };
}
