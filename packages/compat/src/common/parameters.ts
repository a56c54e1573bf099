// Divides a request's parameters between a format and the native reader.
import type { Limits, QueryInput } from '@filterspec/core';
import { append, inputPairs, type Param, paramOf, quote } from '@filterspec/core/backend';
import { baseOf, type Entry } from './entries.js';
import { EntryList } from './entry-list.js';
import { errorAt, wholeOf } from './origin.js';

/** The parameters that a format defines. */
export interface Parameters {
  /**
   * For each name, the native parameter that it becomes, so that a fault in that one is reported
   * under the user's name for it. With `none` it becomes no native one, and with null it is
   * refused as `unsupported`.
   */
  readonly own: Readonly<Record<string, Param | 'none' | null>>;
  /** Maps the other spellings of a name to the one in `own`. */
  readonly normalise?: (name: string) => string;
  /** A prefix of this format alone, such as OData's `$`. An unknown name with it is refused. */
  readonly reserved?: string;
  /** The parameters whose values are JSON. */
  readonly json?: readonly string[];
}

interface Divided {
  /** The entries of the format's parameters, by their names in `Parameters.own`. */
  readonly own: Map<string, Entry[]>;
  /** The native parameters, as input for `readQuery`. */
  readonly native: Record<string, unknown>;
}

/** Refuses cursors and facets, for a format whose own response has no place for them. */
export const PAGE_ONLY = { after: null, before: null, facets: null };

/** Parameters that are neither the format's nor native are left to the application. */
export function divideParameters(
  input: QueryInput,
  parameters: Parameters,
  limits: Limits,
): Divided {
  const isWanted = (key: string): boolean =>
    isOwn(baseOf(key), parameters) || paramOf(key) !== undefined;
  const entries = new EntryList(limits);
  const native = new Map<string, unknown[]>();
  for (const [key, value] of inputPairs(input, isWanted, limits)) {
    const base = baseOf(key);
    if (isOwn(base, parameters)) {
      const asJson = parameters.json?.includes(base) ?? false;
      entries.add(key, value, asJson);
      continue;
    }
    if (typeof value === 'string') {
      entries.count(value, base);
    }
    append(native, key, value);
  }
  return { own: groupByName(entries.finish(), parameters), native: asParsedQuery(native) };
}

function normalised(base: string, { normalise }: Parameters): string {
  return normalise === undefined ? base : normalise(base);
}

function isOwn(base: string, parameters: Parameters): boolean {
  const { own, reserved } = parameters;
  if (Object.hasOwn(own, normalised(base, parameters))) {
    return true;
  }
  return reserved !== undefined && base.startsWith(reserved);
}

/** Throws `unsupported` for a refused or unknown parameter, unless its value is empty. */
function groupByName(entries: readonly Entry[], parameters: Parameters): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const name = normalised(entry.base, parameters);
    const isSupported = Object.hasOwn(parameters.own, name) && parameters.own[name] !== null;
    if (isSupported) {
      append(groups, name, entry);
    } else if (entry.source.text !== '') {
      const message = `${quote(entry.base)} is not supported.`;
      throw errorAt(wholeOf(entry.source).origin, 'unsupported', message);
    }
  }
  return groups;
}

/** The shape that a query parser gives: an array only for a parameter that is repeated. */
function asParsedQuery(valuesByKey: ReadonlyMap<string, unknown[]>): Record<string, unknown> {
  const pairs: [string, unknown][] = [];
  for (const [key, values] of valuesByKey) {
    pairs.push([key, values.length > 1 ? values : values[0]]);
  }
  return Object.fromEntries(pairs);
}
