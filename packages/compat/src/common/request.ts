import type {
  Filter,
  Limits,
  Operand,
  Query,
  QueryInput,
  Resource,
  SortTerm,
} from '@filterspec/core';
import {
  append,
  type FormatContext,
  filterError,
  inputPairs,
  LIMIT_MESSAGES,
  type LocatedQuery,
  type Param,
  paramOf,
  quote,
  readQuery,
  spanOf,
} from '@filterspec/core/backend';
import { baseOf, type Entry, EntryList, namesOf } from './entries.js';
import type { Expression, Reference } from './expression.js';
import { joined, Lowering, operandOf } from './lower.js';
import { errorAt, errorInName, type Origin, placeOf, type Source, wholeOf } from './origin.js';
import { originOf, Places } from './places.js';
import { badValue, flagOf, onlyValue } from './plain-values.js';
import { resolve, type Scope } from './resolve.js';

export interface Parameters {
  /** The format's parameters. Each has the native one that it becomes, or null if it is refused by name. */
  readonly own: Readonly<Record<string, Param | null>>;
  /** Maps the other spellings of a name to the one in `own`. */
  readonly normalise?: (name: string) => string;
  /** A prefix that only the format's parameters have, so that an unknown one is refused. */
  readonly reserved?: string;
  /** Parameters whose values are JSON. */
  readonly json?: readonly string[];
}

/** For a format with its own response, which has no place for cursors or facets. */
export const PAGE_ONLY = { after: null, before: null, facets: null };

/** One request in a format. Native parameters that the format does not define keep their native meaning. */
export class Request {
  readonly resource: Resource;
  readonly limits: Limits;
  readonly now: number;
  readonly scope: Scope;
  readonly native: LocatedQuery;
  private readonly places = new Places();
  private readonly own = new Map<string, Entry[]>();
  private listed = 0;

  constructor(
    input: QueryInput,
    { resource, limits, now }: FormatContext,
    private readonly parameters: Parameters,
  ) {
    this.resource = resource;
    this.limits = limits;
    this.now = now;
    this.scope = { resource, hops: limits.hops };

    const { own, normalise = (name) => name, reserved, json = [] } = parameters;
    const isOwn = (base: string): boolean =>
      Object.hasOwn(own, normalise(base)) || (reserved !== undefined && base.startsWith(reserved));
    const isWanted = (key: string): boolean => isOwn(baseOf(key)) || paramOf(key) !== undefined;
    const entries = new EntryList(limits);
    const native = new Map<string, unknown[]>();
    for (const [key, value] of inputPairs(input, isWanted, limits)) {
      const base = baseOf(key);
      if (isOwn(base)) {
        entries.add(key, value, json.includes(base));
      } else {
        if (typeof value === 'string') {
          entries.count(value, base);
        }
        append(native, key, value);
      }
    }
    for (const entry of entries.finish()) {
      this.keep(normalise(entry.base), entry);
    }
    const repeated = [...native].map(([key, values]) => [
      key,
      values.length > 1 ? values : values[0],
    ]);
    this.native = readQuery(Object.fromEntries(repeated), limits);
  }

  entries(name: string): readonly Entry[] {
    return this.own.get(name) ?? [];
  }

  /** The values of a parameter that takes text. An empty one is the same as none. */
  all(name: string): Source[] {
    const nested = this.entries(name).find((entry) => namesOf(entry).length > 0)?.source;
    if (nested !== undefined) {
      const message = `${quote(nested.param)} is another filter format. Here ${quote(name)} takes one text.`;
      throw errorInName(nested, 'syntax', message);
    }
    return this.entries(name).flatMap(({ source }) => (source.text.trim() === '' ? [] : source));
  }

  one(name: string): Source | undefined {
    return onlyValue(this.all(name));
  }

  wholeNumber(name: string, { signed = false } = {}): number | undefined {
    const source = this.one(name);
    if (source === undefined) {
      return undefined;
    }
    if ((signed ? /^-?\d+$/ : /^\d+$/).test(source.text.trim())) {
      return Number(source.text);
    }
    throw badValue(source, 'a whole number');
  }

  flag(name: string): boolean | undefined {
    const source = this.one(name);
    return source && flagOf(source);
  }

  filter(expression: Expression | undefined): Filter | undefined {
    return expression && new Lowering(this.scope, this.places).lower(expression);
  }

  sortTerm(reference: Reference, descending: boolean, nullsFirst = false): SortTerm {
    const path = this.listedPath(reference.path);
    const field = operandOf({ ...reference, path });
    const term: SortTerm = {
      field,
      direction: descending ? 'desc' : 'asc',
      ...(nullsFirst && { nulls: 'first' }),
    };
    return this.places.add(term, { origin: originOf(path) as Origin, path });
  }

  operand(written: Reference['path']): Operand {
    const path = this.listedPath(written);
    return this.places.add(operandOf({ path }), { origin: originOf(path) as Origin, path });
  }

  /** Adds the native parameters to what the format's own ones gave. */
  finish(given: Query): LocatedQuery {
    const own = Object.entries(given).filter(([, value]) =>
      Array.isArray(value) ? value.length > 0 : value !== undefined,
    );
    const query: Record<string, unknown> = Object.fromEntries(own);
    for (const [param, value] of Object.entries(this.native.query)) {
      if (query[param] === undefined || query[param] === value) {
        query[param] = value;
      } else if (param === 'filter') {
        query.filter = joined('and', [query.filter as Filter, value]);
      } else {
        const place = this.native.locate(param as Param) ?? { param, span: spanOf('') };
        throw filterError(
          'invalid_value',
          `"${param}" conflicts with this format's own parameter for it.`,
          place,
        );
      }
    }
    return {
      query,
      locate: (param, node, pointer = []) =>
        (node && this.places.find(node, pointer)) ??
        this.native.locate(param, node, pointer) ??
        (node ? undefined : this.placeOfParam(param)),
    };
  }

  /** Stops the work on a list of terms or names that is far past the binder's limits. */
  private listedPath(written: Reference['path']): Reference['path'] {
    const { values, terms } = this.limits;
    if (++this.listed <= values + terms) {
      return resolve(this.scope, written).path;
    }
    throw errorAt(originOf(written) as Origin, 'limit_exceeded', LIMIT_MESSAGES.values(values));
  }

  private keep(name: string, entry: Entry): void {
    if (Object.hasOwn(this.parameters.own, name) && this.parameters.own[name] !== null) {
      append(this.own, name, entry);
    } else if (entry.source.text !== '') {
      throw errorAt(
        wholeOf(entry.source).origin,
        'unsupported',
        `${quote(entry.base)} is not supported.`,
      );
    }
  }

  private placeOfParam(param: Param): ReturnType<LocatedQuery['locate']> {
    const [, entries] = [...this.own].find(([name]) => this.parameters.own[name] === param) ?? [];
    return entries?.[0] && placeOf(wholeOf(entries[0].source).origin);
  }
}
