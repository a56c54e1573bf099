// Readers look names up only to choose a translation. The binder does the refusing, and a hidden name is
// treated as an unknown one, so that neither the translation nor its errors can tell the two apart.
import type { Field, FieldType, Relation, Resource } from '@filterspec/core';
import type { Token } from './origin.js';

/** What names refer to at one place in a filter. With neither a resource nor an element, nothing is known. */
export interface Scope {
  readonly resource?: Resource;
  /** The type of the elements, inside a quantifier over an array or JSON. */
  readonly element?: FieldType;
  /** How many more relations the limit allows. It bounds the recursion over a long path. */
  readonly hops: number;
}

export interface Target {
  /** With the resource's own spelling of each name. */
  readonly path: readonly Token[];
  /** The type that users see. Absent for a relation and for an unknown name. */
  readonly type?: FieldType;
  readonly field?: Field;
  /** The relation at which the path ends. */
  readonly relation?: Relation;
  /** The number of steps up to and including the first to-many relation that the path goes beyond. */
  readonly manySteps?: number;
  readonly nullable: boolean;
  /** Whether the path goes on into a JSON value, where it may find nothing. */
  readonly inJson: boolean;
  /** The scope of a quantifier over the path. */
  readonly inner: Scope;
}

export function resolve(scope: Scope, written: readonly Token[], caseless = false): Target {
  const unknown = { path: written, nullable: true, inJson: false, inner: { hops: 0 } };
  if (scope.element !== undefined) {
    const isJson = scope.element === 'json';
    return { ...unknown, type: scope.element, inJson: isJson && written.length > 0, inner: scope };
  }
  if (scope.resource === undefined) {
    return unknown;
  }

  const path = [...asOneName(scope.resource, written, caseless)];
  let { resource, hops } = scope;
  let manySteps: number | undefined;
  for (const [i, step] of path.entries()) {
    const member = memberOf(resource, step.value, caseless);
    if (member === undefined || ('join' in member && hops === 0)) {
      break;
    }
    path[i] = { ...step, value: member.name };
    const isLast = i === path.length - 1;
    if (!('join' in member)) {
      const { type } = member.transform?.api ?? member;
      const inner = { element: member.items?.type ?? 'json', hops };
      const nullable = member.nullable || path.length > 1;
      return {
        path,
        type,
        field: member,
        manySteps,
        nullable,
        inJson: type === 'json' && !isLast,
        inner,
      };
    }
    resource = member.join().target;
    hops--;
    if (isLast) {
      return { ...unknown, path, relation: member, manySteps, inner: { resource, hops } };
    }
    if (member.many) {
      manySteps ??= i + 1;
    }
  }
  return { ...unknown, path, manySteps };
}

export function allows({ field }: Target, ...operators: string[]): boolean {
  return field === undefined || operators.every((operator) => field.operators.has(operator));
}

export function memberOf(
  resource: Resource,
  name: string,
  caseless = false,
): Field | Relation | undefined {
  const exact = resource.fields.get(name) ?? resource.relations.get(name);
  if (exact?.hidden === false) {
    return exact;
  }
  if (!caseless) {
    return undefined;
  }
  const folded = name.toLowerCase();
  const matches = [...resource.fields.values(), ...resource.relations.values()].filter(
    (member) => !member.hidden && member.name.toLowerCase() === folded,
  );
  return matches.length === 1 ? matches[0] : undefined;
}

/** These formats cannot quote a name, so `a.b` first means a field with a dot in its name. */
function asOneName(
  resource: Resource,
  path: readonly Token[],
  caseless: boolean,
): readonly Token[] {
  const [first, last] = [path[0], path.at(-1)];
  if (first === undefined || last === undefined || first === last) {
    return path;
  }
  const value = path.map((step) => step.value).join('.');
  if (memberOf(resource, value, caseless) === undefined) {
    return path;
  }
  return [{ value, origin: { ...first.origin, end: last.origin.end } }];
}
