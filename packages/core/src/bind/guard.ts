import type { Relation } from '../resource/relation.js';
import type { Resource } from '../resource/resource.js';
import { guardFilter } from '../resource/trusted-filter.js';
import { asServerFault, type Binder } from './binder.js';
import { bindFilter } from './filter.js';
import { TRUE } from './logic.js';
import type { Condition, Hop } from './plan.js';

export function hopOver(binder: Binder, relation: Relation): Hop {
  const join = relation.join();
  return { relation, join, guard: guardOf(binder, join.target) };
}

/** Within a resource's own guard, that resource is unguarded, so guards may refer to each other. */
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
