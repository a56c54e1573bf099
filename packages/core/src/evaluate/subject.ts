import type { Hop, Subject } from '../bind/plan.js';
import type { Field } from '../resource/field.js';
import type { Json, Path } from '../syntax/ast.js';
import { type Cell, tryCanonical } from '../values/stored.js';
import type { ValueType } from '../values/types.js';
import { compileCondition } from './condition.js';
import { keyComparator } from './order.js';

/** Reads from the current item: a row, an element, or a group's cells. Missing JSON is undefined. */
export type Reader = (item: unknown) => Cell | undefined;

type Item = Readonly<Record<string, unknown>>;

const JSON_TYPEOF: Readonly<Record<string, string>> = {
  string: 'string',
  float: 'number',
  boolean: 'boolean',
};

export function compileSubject(subject: Subject): Reader {
  switch (subject.kind) {
    case 'field':
      return fieldReader(subject.type);
    case 'element':
      return (item) => item as Cell;
    case 'json': {
      const read = compileSubject(subject.of);
      const wanted = JSON_TYPEOF[subject.type.type];
      return (item) => {
        const json = valueAt(read(item) as Json, subject.path);
        return wanted === undefined || typeof json === wanted ? json : null;
      };
    }
    case 'size': {
      const read = compileSubject(subject.of);
      return (item) => {
        const value = read(item);
        return Array.isArray(value) ? value.length : 0;
      };
    }
    case 'count': {
      const follow = hopFollower(subject.hops);
      return (item) => follow(item).length;
    }
    case 'related': {
      const related = orderedRelated(subject.hop);
      const read = compileSubject(subject.of);
      return (item) => {
        const [first] = related(item);
        return first === undefined ? null : read(first);
      };
    }
    case 'column':
      return (item) => (item as readonly Cell[])[subject.index];
  }
}

export function fieldReader(field: Field): (item: unknown) => Cell {
  const { name, compute } = field;
  const canonical = (value: unknown): Cell => canonicalCell(field, name, value);
  if (compute !== undefined) {
    return (item) => canonical(compute(item as Item));
  }
  // Most cells are already canonical, and these two types can tell without a call.
  if (field.type === 'string') {
    return (item) => {
      const value = (item as Item)[name];
      return typeof value === 'string' ? value : canonical(value);
    };
  }
  if (field.type === 'integer') {
    return (item) => {
      const value = (item as Item)[name];
      return Number.isSafeInteger(value) ? (value as number) : canonical(value);
    };
  }
  return (item) => canonical((item as Item)[name]);
}

function canonicalCell(type: ValueType, name: string, value: unknown): Cell {
  const cell = tryCanonical(type, value);
  if (cell === undefined) {
    throw new TypeError(`A row's "${name}" is not of type ${type.type}.`);
  }
  return cell;
}

function valueAt(root: Json | undefined, path: Path): Json | undefined {
  let json = root;
  for (const step of path) {
    if (
      typeof json !== 'object' ||
      json === null ||
      Array.isArray(json) !== (typeof step === 'number')
    ) {
      return undefined;
    }
    json = Object.hasOwn(json, step) ? (json as Readonly<Record<string, Json>>)[step] : undefined;
  }
  return json;
}

/** A row holds its related rows under the relation's name: an object or null, or an array. */
export function visibleRelated({ relation, guard }: Hop): (item: unknown) => readonly unknown[] {
  const isVisible = compileCondition(guard);
  return (item) => {
    const related = (item as Item)[relation.name];
    // Taking a relation that was not loaded for an empty one would give wrong rows.
    if (related === undefined) {
      throw new TypeError(`A row lacks its relation "${relation.name}".`);
    }
    const rows: readonly unknown[] = Array.isArray(related)
      ? related
      : related === null
        ? []
        : [related];
    return guard.kind === 'constant' && guard.value ? rows : rows.filter(isVisible);
  };
}

export function orderedRelated(hop: Hop): (item: unknown) => readonly unknown[] {
  const related = visibleRelated(hop);
  const byKey = keyComparator(hop.join.target);
  return (item) => [...related(item)].sort(byKey);
}

export function hopFollower(hops: readonly Hop[]): (item: unknown) => readonly unknown[] {
  const steps = hops.map(visibleRelated);
  return (item) => steps.reduce<readonly unknown[]>((rows, step) => rows.flatMap(step), [item]);
}
