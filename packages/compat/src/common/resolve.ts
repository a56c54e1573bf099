// Looks names up in the resource, but only to choose a translation: the binder refuses the bad
// ones later. A hidden name is treated as an unknown one, so that a user cannot learn that it
// exists from a different translation or a different error.
import type { Field, FieldType, Relation, Resource } from '@filterspec/core';
import { dottedName, type Token } from './origin.js';

/** What names refer to at one place in a filter. Under an unknown name it has only `hops`. */
export interface Scope {
  /** The resource that names belong to, at the top level or in a quantifier over a relation. */
  readonly resource?: Resource;
  /** The type of the elements, in a quantifier over an array or JSON. */
  readonly element?: FieldType;
  /** How many more relations the limit allows. It bounds the recursion over a long path. */
  readonly hops: number;
}

/** What a path leads to. */
export interface Target {
  /** The path with the resource's own spelling of each name. */
  readonly path: readonly Token[];
  /** The type that users see. Absent for a relation and for an unknown name. */
  readonly type?: FieldType;
  /** The field that the path reaches. */
  readonly field?: Field;
  /** The relation at which the path ends. */
  readonly relation?: Relation;
  /**
   * For a path that goes on beyond a to-many relation, the number of steps up to and including the
   * first such relation: 2 for `owner.pets.kind`.
   */
  readonly manySteps?: number;
  /** Whether the value may be null. One that is behind a relation always may. */
  readonly nullable: boolean;
  /** Whether the path goes on into a JSON value, where it may find nothing. */
  readonly inJson: boolean;
  /** The scope inside a quantifier over the path. */
  readonly inner: Scope;
}

/** Whether a name must have the resource's case. In SCIM it need not. */
type NameMatch = 'exact' | 'caseless';

/** Follows a path as far as its names are known. An unknown name is no error here. */
export function resolve(
  scope: Scope,
  written: readonly Token[],
  match: NameMatch = 'exact',
): Target {
  if (scope.element !== undefined) {
    const inJson = scope.element === 'json' && written.length > 0;
    return { path: written, type: scope.element, nullable: true, inJson, inner: scope };
  }
  if (scope.resource === undefined) {
    return unknownTarget(written);
  }

  const path = [...asOneName(scope.resource, written, match)];
  let { resource, hops } = scope;
  let manySteps: number | undefined;
  for (const [index, step] of path.entries()) {
    const member = memberOf(resource, step.value, match);
    if (member === undefined || (isRelation(member) && hops === 0)) {
      break;
    }
    path[index] = { ...step, value: member.name };
    const isLast = index === path.length - 1;
    if (!isRelation(member)) {
      const { type } = member.transform?.api ?? member;
      const nullable = member.nullable || path.length > 1;
      const inJson = type === 'json' && !isLast;
      const inner = { element: member.items?.type ?? 'json', hops };
      return { path, type, field: member, manySteps, nullable, inJson, inner };
    }
    resource = member.join().target;
    hops--;
    if (isLast) {
      const inner = { resource, hops };
      return { path, relation: member, manySteps, nullable: true, inJson: false, inner };
    }
    if (member.many) {
      manySteps ??= index + 1;
    }
  }
  return { ...unknownTarget(path), manySteps };
}

/** Whether the target's field allows all the operators. True if the target is no known field. */
export function allows({ field }: Target, ...operators: string[]): boolean {
  return field === undefined || operators.every((operator) => field.operators.has(operator));
}

/** The exposed field or relation of that name. A caseless match counts if it is the only one. */
export function memberOf(
  resource: Resource,
  name: string,
  match: NameMatch = 'exact',
): Field | Relation | undefined {
  const exact = resource.fields.get(name) ?? resource.relations.get(name);
  if (exact !== undefined && !exact.hidden) {
    return exact;
  }
  if (match === 'exact') {
    return undefined;
  }
  const folded = name.toLowerCase();
  const members = [...resource.fields.values(), ...resource.relations.values()];
  const matches = members.filter(
    (member) => !member.hidden && member.name.toLowerCase() === folded,
  );
  return matches.length === 1 ? matches[0] : undefined;
}

function isRelation(member: Field | Relation): member is Relation {
  return 'join' in member;
}

function unknownTarget(path: readonly Token[]): Target {
  return { path, nullable: true, inJson: false, inner: { hops: 0 } };
}

/** These formats cannot quote a name, so if a field is called `a.b`, that path means this field. */
function asOneName(resource: Resource, path: readonly Token[], match: NameMatch): readonly Token[] {
  const first = path[0];
  const last = path.at(-1);
  if (first === undefined || last === undefined || first === last) {
    return path;
  }
  const name = dottedName(path);
  if (memberOf(resource, name, match) === undefined) {
    return path;
  }
  return [{ value: name, origin: { ...first.origin, end: last.origin.end } }];
}
