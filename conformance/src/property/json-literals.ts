import type { Json, Path } from '@filterspec/core';
import fc from 'fast-check';
import { mostlyFrom } from './choices.js';
import * as values from './values.js';

/** A path inside JSON documents, with the values that are found there. */
export interface JsonPlace {
  readonly path: Path;
  readonly found: Json[];
}

const MAX_STORED_PLACES = 24;

/**
 * Paths that few documents have. They show an engine that confuses the index 0 with the key "0", or
 * that takes `a[0]` of a scalar for the scalar itself, as MySQL does.
 */
const STRAY_PATHS: readonly Path[] = [[0], ['a', 0], ['a', '0'], ['a', 0, 0]];

const MASK_BITS = 8;

/** The places that the documents have, the most common first, and then a few stray ones. */
export function jsonPlaces(documents: readonly unknown[]): JsonPlace[] {
  const places = new Map<string, JsonPlace>();
  const visit = (json: Json, path: Path): void => {
    const id = JSON.stringify(path);
    const place = places.get(id) ?? { path, found: [] };
    place.found.push(json);
    places.set(id, place);
    if (typeof json !== 'object' || json === null) {
      return;
    }
    for (const [key, child] of Object.entries(json)) {
      const step = Array.isArray(json) ? Number(key) : key;
      visit(child, [...path, step]);
    }
  };
  for (const json of documents) {
    visit(json as Json, []);
  }
  const stored = [...places.values()].sort((left, right) => right.found.length - left.found.length);
  // A stray path gets the values of `a`, which are what a confused engine would find there.
  const valuesOfA = places.get(JSON.stringify(['a']))?.found ?? [];
  const strays = STRAY_PATHS.map((path) => ({ path, found: [...valuesOfA] }));
  return [...stored.slice(0, MAX_STORED_PLACES), ...strays];
}

/**
 * A document that is likely to match: a stored one with parts left out, or for `contained_by` with
 * one added.
 */
export function documentLiteral(
  op: 'contains_json' | 'contained_by',
  data: readonly Json[],
): fc.Arbitrary<Json> {
  const containers = data.filter((json) => typeof json === 'object' && json !== null);
  const masks = fc.nat(2 ** MASK_BITS - 1);
  return fc
    .tuple(mostlyFrom(containers, values.jsonContainer(2)), masks, values.json(1))
    .map(([container, mask, extra]) => {
      if (op === 'contained_by') {
        return withExtraPart(container, extra);
      }
      return withFewerParts(container, mask);
    });
}

function withExtraPart(container: Json, extra: Json): Json {
  if (Array.isArray(container)) {
    return [...container, extra];
  }
  return { b: extra, ...(container as object) };
}

/** Keeps the first part of each array and object. The bits of `mask`, in turn, decide the rest. */
function withFewerParts(container: Json, mask: number): Json {
  let bitsUsed = 0;
  const takeBit = (): boolean => {
    const bit = (mask >> (bitsUsed % MASK_BITS)) & 1;
    bitsUsed++;
    return bit === 1;
  };
  const prune = (json: Json): Json => {
    if (typeof json !== 'object' || json === null) {
      return json;
    }
    const kept: [string, Json][] = [];
    for (const entry of Object.entries(json)) {
      if (kept.length === 0 || takeBit()) {
        kept.push(entry);
      }
    }
    if (Array.isArray(json)) {
      return kept.map(([, child]) => prune(child));
    }
    return Object.fromEntries(kept.map(([key, child]) => [key, prune(child)]));
  };
  return prune(container);
}
