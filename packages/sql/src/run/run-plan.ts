import type { QueryInput, QueryOptions, Resource } from '@filterspec/core';
import {
  buildResponse,
  type Cell,
  type Findings,
  type Plan,
  planQuery,
} from '@filterspec/core/backend';
import { engineFor } from '../lower/engine.js';
import type { Target } from '../lower/scope.js';
import { withinEngineLimits } from './engine-limits.js';
import { countFacet } from './facets.js';
import { findGroups } from './groups.js';
import { fetchLeadingRows } from './leading-rows.js';
import { despiteRejectedTexts } from './rejected-texts.js';
import { withRelatedKeys } from './related-keys.js';
import { withRiskyViews } from './risky-views.js';
import { findRows } from './rows.js';
import type { Session } from './session.js';
import { withRows } from './source.js';
import { withStoredStrings } from './stray-values.js';

/** Binds a request for a database. Throws `FilterError`, also for what that database cannot do. */
export function planFor(
  { dialect }: Pick<Target, 'dialect'> & Partial<Target>,
  resource: Resource,
  input: QueryInput,
  options?: QueryOptions<unknown>,
): Plan {
  return planQuery(resource, input, engineFor(dialect), options);
}

/**
 * Runs a plan and builds the response. Statements run one after another, since a transaction has a
 * single connection.
 */
export async function runPlan<Body>(
  given: Session,
  plan: Plan,
  options: QueryOptions<Body> = {},
): Promise<Body> {
  return despiteRejectedTexts(given, plan, (session) => runOnce(session, plan, options));
}

async function runOnce<Body>(
  given: Session,
  plan: Plan,
  options: QueryOptions<Body>,
): Promise<Body> {
  const limited = withinEngineLimits(await withRiskyViews(given, plan.resource), plan);
  const session = await withStoredStrings(await withRows(limited, plan), plan);
  const leading = await fetchLeadingRows(session, plan);
  const isAnswered = leading !== undefined && !plan.count && plan.facets.length === 0;
  const keyed = isAnswered ? plan : await withRelatedKeys(session, plan);
  if (plan.grouping === undefined) {
    return respond(session, keyed, await findRows(session, keyed, leading), options);
  }
  return respond(session, keyed, await findGroups(session, keyed, plan.grouping), options);
}

async function respond<Item, Body>(
  session: Session,
  plan: Plan,
  page: Omit<Findings<Item>, 'facets'>,
  options: QueryOptions<Body>,
): Promise<Body> {
  const facets: [Cell, number][][] = [];
  for (const facet of plan.facets) {
    facets.push(await countFacet(session, plan, facet));
  }
  const { items, positionOf, rowOf, total } = page;
  return buildResponse(plan, { items, positionOf, rowOf, total, facets }, options);
}
