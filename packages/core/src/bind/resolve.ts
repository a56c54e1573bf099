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
  /** The resource whose fields, scopes and custom operators are meant. */
  readonly resource: Resource;
  /** Relations and collections entered so far. */
  readonly depth: number;
  /** Inside a quantifier over elements: what `it` is. */
  readonly element?: ValueTarget;
  /** In a grouped query's `having` and `sort`: resolves an operand to a key or an aggregate. */
  readonly column?: (operand: Operand) => ValueTarget;
}

/** The most steps that one field's name can have: `address.city` has two. */
const MAX_NAME_STEPS = 8;

/**
 * Follows a path over relations to a field, and on into its JSON. Throws a `Refusal` for a name
 * that users cannot see. `at` points to the path within its node.
 */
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
    const message = 'Inside a collection, the element is called "it".';
    throw new Refusal('unknown_field', message, ['it'], [...at, 0]);
  }
  const hops: Hop[] = [];
  let resource = env.resource;
  for (const [i, step] of path.entries()) {
    const relation = visible(binder, resource.relations.get(step as string));
    if (relation === undefined) {
      const found = findField(binder, resource, path, i);
      if (found === undefined) {
        throw unknownField(resource, step, [...at, i]);
      }
      const { field, end } = found;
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

/** The field whose name starts at `start`, and the index of the first step after that name. */
function findField(
  binder: Binder,
  resource: Resource,
  path: Path,
  start: number,
): { field: Field; end: number } | undefined {
  let name = '';
  for (let i = start; typeof path[i] === 'string' && i < start + MAX_NAME_STEPS; i++) {
    name += i === start ? path[i] : `.${path[i]}`;
    const field = visible(binder, resource.fields.get(name));
    if (field !== undefined) {
      return { field: versionFor(binder, field), end: i + 1 };
    }
  }
  return undefined;
}

/** A guard sees no default collation, under which `tenant eq 'a'` could pass the rows of `A`. */
function versionFor({ settings: { versionOf } }: Binder, field: Field): Field {
  if (versionOf === undefined) {
    return field;
  }
  const present = field.withoutDefault ?? field;
  return field.formerly === undefined ? present : versionOf(present, field.formerly);
}

/** Throws a `Refusal` if more relations and collections are entered than `limits.hops` allows. */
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
  const members = [...resource.fields.values(), ...resource.relations.values()];
  const names = members.filter(({ hidden }) => !hidden).map(({ name }) => name);
  const suggestions = nearest(String(step), names).map((name) => printOperand([name]));
  return new Refusal('unknown_field', `There is no field ${quote(String(step))}.`, suggestions, at);
}
