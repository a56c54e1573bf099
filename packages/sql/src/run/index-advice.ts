import type { Resource } from '@filterspec/core';
import { ANY_RUN, type Condition, type Plan } from '@filterspec/core/backend';
import type { IndexNeed } from '../dialects/jobs/indexes.js';
import type { Session } from './session.js';

/** An index that would serve a request. */
export interface IndexAdvice {
  /** What it is for, and what the field must declare for it to be used. */
  readonly reason: string;
  /** The statement that makes it. */
  readonly ddl: string;
}

const REASONS: Readonly<Record<IndexNeed['kind'], string>> = {
  order: 'portable order',
  prefix: 'exact prefix matching',
  'caseless-prefix': 'caseless equality and prefix matching',
  infix: 'substring matching',
  'caseless-infix': 'caseless substring matching',
};

/**
 * The indexes for a plan's text conditions and first sort key. It does not look at which indexes
 * exist.
 */
export function indexAdvice(session: Session, plan: Plan): IndexAdvice[] {
  const needs = needsOf(plan.where, plan.resource);
  const first = plan.order[0]?.subject;
  if (first?.kind === 'field') {
    needs.push({ kind: 'order', resource: plan.resource, field: first.type });
  }
  const byDdl = new Map<string, IndexAdvice>();
  for (const need of needs) {
    const advice = adviceFor(session, need);
    if (advice !== undefined) {
      byDdl.set(advice.ddl, advice);
    }
  }
  return [...byDdl.values()];
}

function adviceFor(session: Session, need: IndexNeed): IndexAdvice | undefined {
  const { dialect } = session;
  const isComputed = need.field.sql !== undefined;
  if (isComputed) {
    return undefined;
  }
  const ddl = dialect.indexFor(need);
  if (ddl === undefined) {
    return undefined;
  }
  let reason = `${REASONS[need.kind]} of ${need.field.name}`;
  if (dialect.indexSetting !== undefined) {
    reason += `, with ${dialect.indexSetting} on the field`;
  }
  return { reason, ddl: session.describe(ddl).sql };
}

function needsOf(condition: Condition, resource: Resource): IndexNeed[] {
  if (condition.kind === 'and' || condition.kind === 'or') {
    return condition.args.flatMap((arg) => needsOf(arg, resource));
  }
  if (condition.kind === 'exists') {
    return needsOf(condition.where, condition.hop.join.target);
  }
  if (!('subject' in condition) || condition.subject.kind !== 'field') {
    return [];
  }
  const field = condition.subject.type;
  if (field.type !== 'string') {
    return [];
  }
  if (condition.kind === 'compare' && condition.op !== 'eq') {
    return [{ kind: 'order', resource, field }];
  }
  if (condition.kind !== 'like') {
    return [];
  }
  const place = condition.pattern[0] === ANY_RUN ? 'infix' : 'prefix';
  if (condition.caseless) {
    return [{ kind: `caseless-${place}`, resource, field }];
  }
  return [{ kind: place, resource, field }];
}
