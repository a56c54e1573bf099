import type { Resource } from '@filterspec/core';
import { ANY_RUN, type Condition, type Plan } from '@filterspec/core/backend';
import type { IndexNeed } from '../dialects/indexes.js';
import type { Session } from './session.js';

export interface IndexAdvice {
  readonly reason: string;
  readonly ddl: string;
}

const REASONS: Readonly<Record<IndexNeed['kind'], string>> = {
  order: 'portable order',
  prefix: 'exact prefix matching',
  'caseless-prefix': 'caseless equality and prefix matching',
  infix: 'substring matching',
  'caseless-infix': 'caseless substring matching',
};

/** It does not look at which indexes exist. */
export function indexAdvice(session: Session, plan: Plan): IndexAdvice[] {
  const needs = needsOf(plan.where, plan.resource);
  const first = plan.order[0]?.subject;
  if (first?.kind === 'field') {
    needs.push({ kind: 'order', resource: plan.resource, field: first.type });
  }
  const advice = needs.flatMap((need): IndexAdvice[] => {
    const ddl = need.field.sql === undefined ? session.dialect.indexFor(need) : undefined;
    if (ddl === undefined) {
      return [];
    }
    const setting =
      session.dialect.indexSetting === undefined
        ? ''
        : `, with ${session.dialect.indexSetting} on the field`;
    return [
      {
        reason: `${REASONS[need.kind]} of ${need.field.name}${setting}`,
        ddl: session.describe(ddl).sql,
      },
    ];
  });
  return [...new Map(advice.map((item) => [item.ddl, item])).values()];
}

function needsOf(condition: Condition, resource: Resource): IndexNeed[] {
  if (condition.kind === 'and' || condition.kind === 'or') {
    return condition.args.flatMap((arg) => needsOf(arg, resource));
  }
  if (condition.kind === 'exists') {
    return needsOf(condition.where, condition.hop.join.target);
  }
  if (
    !('subject' in condition) ||
    condition.subject.kind !== 'field' ||
    condition.subject.type.type !== 'string'
  ) {
    return [];
  }
  const field = condition.subject.type;
  if (condition.kind === 'compare' && condition.op !== 'eq') {
    return [{ kind: 'order', resource, field }];
  }
  if (condition.kind !== 'like') {
    return [];
  }
  const place = condition.pattern[0] === ANY_RUN ? 'infix' : 'prefix';
  return [{ kind: condition.caseless ? `caseless-${place}` : place, resource, field }];
}
