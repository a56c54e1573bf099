import type { Relation } from '../resource/relation.js';
import type { Resource } from '../resource/resource.js';
import { guardFilter } from '../resource/trusted-filter.js';
import { asServerFault, type Binder } from './binder.js';
import { bindFilter } from './filter.js';
import { TRUE } from './logic.js';
import type { Condition, Hop } from './plan.js';

/** One step along a relation, with the guard of the resource that it leads to. */
export function hopOver(binder: Binder, relation: Relation): Hop {
  const join = relation.join();
  return { relation, join, guard: guardOf(binder, join.target) };
}

/**
 * The condition that a row of the resource must pass to be seen at all. Throws a `TypeError` if the
 * guard is at fault. Within its own guard a resource is unguarded, so that two guards can refer to
 * each other without looping.
 */
export function guardOf(binder: Binder, resource: Resource): Condition {
  const { guard } = resource.definition;
  if (guard === undefined || binder.guarding.includes(resource)) {
    return TRUE;
  }
  let condition = binder.guards.get(resource);
  if (condition === undefined) {
    const view = resource.serverView ?? resource;
    const filter = guardFilter(guard, binder.settings.context);
    condition = asServerFault('guard', resource, () =>
      bindFilter(binder.forGuard(view), { resource: view, depth: 0 }, filter),
    );
    binder.guards.set(resource, condition);
  }
  return condition;
}
