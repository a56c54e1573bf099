import { quote, Refusal } from '../errors.js';
import type { Field } from '../resource/field.js';
import type { Resource } from '../resource/resource.js';
import { nearest } from '../suggest.js';
import type { Operand, Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import type { Binder } from './binder.js';
import { hopOver } from './guard.js';
import { descend } from './json-place.js';
import type { Hop, Subject } from './plan.js';
import type { Target, ValueTarget } from './target.js';

/** What names refer to at one place in a filter. */
export interface Environment {
  /** Whose scopes and custom operators apply. */
  readonly resource: Resource;
  /** Relations and collections entered so far. */
  readonly depth: number;
  /** Inside a quantifier over elements: what `it` is. */
  readonly element?: ValueTarget;
  /** In `having`: resolves every operand. */
  readonly column?: (operand: Operand) => ValueTarget;
}

const MAX_NAME_STEPS = 8;

export function resolvePath(
  binder: Binder,
  env: Environment,
  path: Path,
  at: readonly string[] = [],
): Target {
  if (env.element !== undefined) {
    if (path[0] === 'it') {
      return descend(env.element, path, 1, at);
    }
    throw new Refusal(
      'unknown_field',
      'Inside a collection, the element is called "it".',
      ['it'],
      [...at, 0],
    );
  }
  const hops: Hop[] = [];
  let resource = env.resource;
  for (const [i, step] of path.entries()) {
    const relation = visible(binder, resource.relations.get(step as string));
    if (relation === undefined) {
      const [field, end] = findField(binder, resource, path, i) ?? [];
      if (field === undefined || end === undefined) {
        throw unknownField(resource, step, [...at, i]);
      }
      const subject = binder.supported<Subject>({ kind: 'field', type: field });
      return descend({ hops, subject, field, inside: [] }, path, end, at);
    }
    checkDepth(binder, env.depth + hops.length + 1);
    hops.push(hopOver(binder, relation));
    resource = relation.join().target;
  }
  return { hops };
}

function visible<T extends { readonly hidden: boolean }>(
  binder: Binder,
  member: T | undefined,
): T | undefined {
  return member?.hidden && !binder.trusted ? undefined : member;
}

/** The field at a step, and where the rest of the path starts. A name such as `address.city` takes several steps. */
function findField(
  binder: Binder,
  resource: Resource,
  path: Path,
  start: number,
): [Field, number] | undefined {
  let name = '';
  for (let i = start; typeof path[i] === 'string' && i < start + MAX_NAME_STEPS; i++) {
    name += i === start ? path[i] : `.${path[i]}`;
    const field = visible(binder, resource.fields.get(name));
    if (field !== undefined) {
      return [field, i + 1];
    }
  }
  return undefined;
}

export function checkDepth(binder: Binder, depth: number): void {
  if (depth <= binder.limits.hops) {
    return;
  }
  throw new Refusal(
    'limit_exceeded',
    `This goes through more than ${binder.limits.hops} relations and collections.`,
  );
}

function unknownField(resource: Resource, step: string | number, at: Path): Refusal {
  const exposed = [...resource.fields.values(), ...resource.relations.values()].filter(
    ({ hidden }) => !hidden,
  );
  const names = exposed.map(({ name }) => name);
  const suggestions = nearest(String(step), names).map((name) => printOperand([name]));
  return new Refusal('unknown_field', `There is no field ${quote(String(step))}.`, suggestions, at);
}
