import { quote, Refusal } from '../errors.js';
import type { Field } from '../resource/field.js';
import type { Relation } from '../resource/relation.js';
import type { Resource } from '../resource/resource.js';
import { guardFilter } from '../resource/trusted-filter.js';
import { nearest } from '../suggest.js';
import type { Call, Operand, Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { checkText } from '../values/read-scalar.js';
import { COUNT, JSON_VALUE } from '../values/types.js';
import { asServerFault, type Binder } from './binder.js';
import { bindFilter } from './filter.js';
import { TRUE } from './logic.js';
import type { Condition, Hop, Subject } from './plan.js';

/** A path that ends at a value. */
export interface ValueTarget {
  readonly hops: readonly Hop[];
  readonly subject: Subject;
  /** Whose operators apply. Undefined for a count or a group's column. */
  readonly field: Field | undefined;
  /** The way from the top of a JSON field, with `*` for an element. */
  readonly inside: Path;
}

/** A path that ends at a relation, which is the last of its hops. */
export interface RelationTarget {
  readonly hops: readonly Hop[];
  readonly subject?: undefined;
}

export type Target = ValueTarget | RelationTarget;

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

const MAX_JSON_STEPS = 16;
const MAX_NAME_STEPS = 8;

export function resolveOperand(binder: Binder, env: Environment, operand: Operand): Target {
  if (env.column !== undefined) return env.column(operand);
  return 'fn' in operand ? resolveCount(binder, env, operand) : resolvePath(binder, env, operand);
}

export function resolvePath(binder: Binder, env: Environment, path: Path, at: readonly string[] = []): Target {
  if (env.element !== undefined) {
    if (path[0] === 'it') return descend(env.element, path, 1, at);
    throw new Refusal('unknown_field', 'Inside a collection, the element is called "it".', ['it'], [...at, 0]);
  }
  const hops: Hop[] = [];
  let resource = env.resource;
  for (const [i, step] of path.entries()) {
    const relation = visible(binder, resource.relations.get(step as string));
    if (relation === undefined) {
      const [field, end] = findField(binder, resource, path, i) ?? [];
      if (field === undefined || end === undefined) throw unknownField(resource, step, [...at, i]);
      const subject = binder.supported<Subject>({ kind: 'field', type: field });
      return descend({ hops, subject, field, inside: [] }, path, end, at);
    }
    checkDepth(binder, env.depth + hops.length + 1);
    hops.push(hopOver(binder, relation));
    resource = relation.join().target;
  }
  return { hops };
}

function visible<T extends { readonly hidden: boolean }>(binder: Binder, member: T | undefined): T | undefined {
  return member?.hidden && !binder.trusted ? undefined : member;
}

/** The field at a step, and where the rest of the path starts. A name such as `address.city` takes several steps. */
function findField(binder: Binder, resource: Resource, path: Path, start: number): [Field, number] | undefined {
  let name = '';
  for (let i = start; typeof path[i] === 'string' && i < start + MAX_NAME_STEPS; i++) {
    name += i === start ? path[i] : `.${path[i]}`;
    const field = visible(binder, resource.fields.get(name));
    if (field !== undefined) return [field, i + 1];
  }
  return undefined;
}

export function checkDepth(binder: Binder, depth: number): void {
  if (depth <= binder.limits.hops) return;
  throw new Refusal('limit_exceeded', `This goes through more than ${binder.limits.hops} relations and collections.`);
}

function unknownField(resource: Resource, step: string | number, at: Path): Refusal {
  const exposed = [...resource.fields.values(), ...resource.relations.values()].filter(({ hidden }) => !hidden);
  const names = exposed.map(({ name }) => name);
  const suggestions = nearest(String(step), names).map((name) => printOperand([name]));
  return new Refusal('unknown_field', `There is no field ${quote(String(step))}.`, suggestions, at);
}

/** Follows the rest of a path into a JSON value. */
function descend(target: ValueTarget, path: Path, from: number, at: readonly string[]): ValueTarget {
  if (from === path.length) return target;
  const steps = path.slice(from);
  if (target.subject.type.type !== 'json') {
    const message = `${quote(printOperand(path.slice(0, from)))} has no part ${quote(String(steps[0]))}.`;
    throw new Refusal('unknown_field', message, [], [...at, from]);
  }
  if (steps.length > MAX_JSON_STEPS) {
    throw new Refusal('limit_exceeded', `A path into JSON has at most ${MAX_JSON_STEPS} steps.`);
  }
  for (const step of steps) if (typeof step === 'string') checkText(step);
  return { ...target, subject: jsonAt(target.subject, steps), inside: [...target.inside, ...steps] };
}

export function jsonAt(subject: Subject, steps: Path, type = JSON_VALUE): Subject {
  if (subject.kind !== 'json') return { kind: 'json', type, of: subject, path: steps };
  return { kind: 'json', type, of: subject.of, path: [...subject.path, ...steps] };
}

/**
 * Refuses a place in a JSON field that its `paths` leave out. `entering` also passes an array on the way
 * to a listed path, since the conditions inside it are checked in their turn.
 */
export function checkJsonPlace(binder: Binder, { field, inside }: ValueTarget, entering = false): void {
  if (binder.trusted || field?.paths === undefined) return;
  const isListed = field.paths.some(
    (listed) =>
      (inside.length >= listed.length || (entering && listed[inside.length] === '*')) &&
      inside.slice(0, listed.length).every((step, i) => listed[i] === '*' || listed[i] === String(step)),
  );
  if (isListed) return;
  const suggestions = field.paths.map((listed) => [field.name, ...listed].join('.'));
  throw new Refusal('unknown_field', `Only some paths of ${quote(field.name)} can be used.`, suggestions);
}

function resolveCount(binder: Binder, env: Environment, call: Call): ValueTarget {
  const text = quote(printOperand(call));
  if (call.fn !== 'count' || call.field === undefined) {
    throw new Refusal('operator_not_allowed', `${text} belongs in a query with "group" or "aggregate".`);
  }
  const target = resolvePath(binder, env, call.field, ['field']);
  const many = target.hops.some((hop) => hop.relation.many);
  if (target.subject === undefined && many) {
    return { hops: [], subject: { kind: 'count', type: COUNT, hops: target.hops }, field: undefined, inside: [] };
  }
  const type = target.subject?.type.type;
  if (target.subject === undefined || (type !== 'array' && type !== 'json')) {
    throw new Refusal('operator_not_allowed', `${text} needs a to-many relation or an array.`);
  }
  if (!binder.trusted && !target.field?.operators.has('count')) {
    throw new Refusal('operator_not_allowed', `${text} is not allowed.`);
  }
  if (many) throw new Refusal('ambiguous_quantifier', `${text} could count each row's elements or all. Use "any".`);
  checkJsonPlace(binder, target);
  return {
    hops: target.hops,
    subject: { kind: 'size', type: COUNT, of: target.subject },
    field: undefined,
    inside: [],
  };
}

export function hopOver(binder: Binder, relation: Relation): Hop {
  const join = relation.join();
  return { relation, join, guard: guardOf(binder, join.target) };
}

/** Within a resource's own guard, that resource is unguarded, so guards may refer to each other. */
export function guardOf(binder: Binder, resource: Resource): Condition {
  const { guard } = resource.definition;
  if (guard === undefined || binder.guarding.includes(resource)) return TRUE;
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

/** The one value that a path gives for each row, as sorting and grouping need. */
export function singleValue(target: Target, operand: Operand): Subject {
  const text = (): string => quote(printOperand(operand));
  if (target.subject === undefined)
    throw new Refusal('operator_not_allowed', `${text()} is a relation. Name one of its fields.`);
  if (target.hops.some((hop) => hop.relation.many)) {
    throw new Refusal('ambiguous_quantifier', `${text()} has many values for one row.`);
  }
  return relatedValue(target.hops, target.subject);
}

export function relatedValue(hops: readonly Hop[], subject: Subject): Subject {
  if (hops.length === 0) return subject;
  if (subject.kind === 'size') return { ...subject, of: relatedValue(hops, subject.of) };
  return hops.reduceRight<Subject>(
    (of, hop) => ({ kind: 'related', type: { ...of.type, nullable: true }, hop, of }),
    subject,
  );
}
