import type { Json, Path } from '@filterspec/core';
import fc from 'fast-check';
import { mostlyFrom } from './choices.js';
import * as values from './values.js';

/** The places that the documents have, the most common first, each with its values. Some places nothing has. */
export function jsonPlaces(documents: readonly unknown[]): { path: Path; found: Json[] }[] {
  const places = new Map<string, { path: Path; found: Json[] }>();
  const visit = (json: Json, path: Path): void => {
    const place = places.get(JSON.stringify(path)) ?? { path, found: [] };
    place.found.push(json);
    places.set(JSON.stringify(path), place);
    if (typeof json !== 'object' || json === null) {
      return;
    }
    for (const [key, child] of Object.entries(json)) {
      visit(child, [...path, Array.isArray(json) ? Number(key) : key]);
    }
  };
  for (const json of documents) {
    visit(json as Json, []);
  }
  const strays = [[0], ['a', 0], ['a', '0'], ['a', 0, 0]].map((path) => ({
    path,
    found: [...(places.get('["a"]')?.found ?? [])],
  }));
  return [
    ...[...places.values()].sort((a, b) => b.found.length - a.found.length).slice(0, 24),
    ...strays,
  ];
}

/** A stored container with some parts left out, or for `contained_by` with more. */
export function documentLiteral(
  op: 'contains_json' | 'contained_by',
  data: readonly Json[],
): fc.Arbitrary<Json> {
  const containers = data.filter((json) => typeof json === 'object' && json !== null);
  return fc
    .tuple(mostlyFrom(containers, values.jsonContainer(2)), fc.nat(255), values.json(1))
    .map(([json, mask, extra]) => {
      if (op === 'contained_by') {
        return Array.isArray(json) ? [...json, extra] : { b: extra, ...(json as object) };
      }
      let bit = 0;
      const prune = (part: Json): Json => {
        if (typeof part !== 'object' || part === null) {
          return part;
        }
        const kept = Object.entries(part)
          .filter((_, i) => i === 0 || (mask >> (bit++ % 8)) & 1)
          .map(([key, child]) => [key, prune(child)] as const);
        return Array.isArray(part) ? kept.map(([, child]) => child) : Object.fromEntries(kept);
      };
      return prune(json);
    });
}
