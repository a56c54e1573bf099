import type { JsonKind } from '../bind/plan.js';
import type { Json, Path } from '../syntax/ast.js';

type JsonObject = Readonly<Record<string, Json>>;

/** Like `typeof`, but tells null and arrays from objects. */
export function kindOf(json: Json): JsonKind {
  if (json === null) {
    return 'null';
  }
  return Array.isArray(json) ? 'array' : (typeof json as JsonKind);
}

/** The JSON at a path, or undefined if it is missing. */
export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  let json = root;
  for (const step of path) {
    if (typeof json !== 'object' || json === null) {
      return undefined;
    }
    // An index enters only an array and a key only an object, so `tags.length` is missing.
    const isIndex = typeof step === 'number';
    if (isIndex !== Array.isArray(json) || !Object.hasOwn(json, step)) {
      return undefined;
    }
    json = (json as JsonObject)[step];
  }
  return json;
}

/** Whether `outer` has every member and element of `inner` at the same place, in any order. */
export function contains(outer: Json, inner: Json): boolean {
  if (kindOf(outer) !== kindOf(inner)) {
    return false;
  }
  if (Array.isArray(inner)) {
    const elements = outer as Json[];
    return inner.every((part) => elements.some((element) => contains(element, part)));
  }
  if (typeof inner !== 'object' || inner === null) {
    return outer === inner;
  }
  const members = outer as JsonObject;
  return Object.entries(inner).every(
    ([key, part]) => Object.hasOwn(members, key) && contains(members[key] as Json, part),
  );
}
