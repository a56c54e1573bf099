// Leads from a part of a parsed request back to the place where the user wrote it.
import { type Place, spanOf } from '../errors.js';
import type { Limits } from '../limits.js';
import { type PlaceFinder, placeFinder, pointerTo } from '../syntax/locate.js';
import { filterPlaceFinder } from '../syntax/parse.js';
import type { Locate, Param } from './query.js';
import { LIST_RULES, textOf } from './read-param.js';

/** One value of a parameter that is not empty, and what was read from it. */
export interface Source {
  readonly param: Param;
  readonly input: unknown;
  /** Which of the parameter's values it is. Undefined if there is only one. */
  readonly index: number | undefined;
  readonly parsed: unknown;
  /** Kept from the first error, so that several errors share one second parse. */
  findPlace?: PlaceFinder;
}

/** Makes the `Locate` of a request. It does no work until an error calls it. */
export function locator(sources: ReadonlyMap<Param, readonly Source[]>, limits: Limits): Locate {
  return (param, node, pointer = []) => {
    for (const source of sources.get(param) ?? []) {
      if (node === undefined) {
        const whole = { param, span: spanOf(textOf(source.input)) };
        return withIndex(whole, source.index);
      }
      const toNode = pointerTo(source.parsed, node);
      if (toNode !== undefined) {
        source.findPlace ??= placeFinderFor(source, limits);
        const place = source.findPlace([...toNode, ...pointer]);
        return withIndex(place, source.index);
      }
    }
    return undefined;
  };
}

function placeFinderFor({ param, input }: Source, limits: Limits): PlaceFinder {
  const rule = LIST_RULES[param];
  if (rule === undefined) {
    return filterPlaceFinder(input, param, limits);
  }
  return placeFinder(input as string, rule, param, limits);
}

/** Adds to a place or an issue which value of a repeated parameter it is in. */
export function withIndex<Placed extends Place>(place: Placed, index: number | undefined): Placed {
  return index === undefined ? place : { ...place, index };
}
