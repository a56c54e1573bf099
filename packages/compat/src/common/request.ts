import type {
  Filter,
  Limits,
  Operand,
  Place,
  Query,
  QueryInput,
  Resource,
  SortTerm,
} from '@filterspec/core';
import {
  type FormatContext,
  filterError,
  LIMIT_MESSAGES,
  type LocatedQuery,
  type Param,
  quote,
  readQuery,
  spanOf,
} from '@filterspec/core/backend';
import { type Entry, namesOf } from './entries.js';
import type { Expression, Reference } from './expression.js';
import { joined, Lowering, operandOf } from './lower.js';
import {
  errorAt,
  errorInName,
  type Origin,
  originOf,
  placeOf,
  type Source,
  type Token,
  wholeOf,
} from './origin.js';
import { divideParameters, type Parameters } from './parameters.js';
import { Places } from './places.js';
import { badValue, flagOf, isBlank, onlyValue } from './plain-values.js';
import { resolve, type Scope } from './resolve.js';

interface SortOrder {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/**
 * One request in a format. A format's `read` takes its parameters from here, turns them into parts
 * of a query with `filter`, `sortTerm` and `operand`, and passes those to `finish`. Native
 * parameters that the format does not define keep their meaning. Faults throw `FilterError`.
 */
export class Request {
  readonly resource: Resource;
  readonly limits: Limits;
  readonly now: number;
  /** What names refer to at the top level of the filter. */
  readonly scope: Scope;
  /** What the native parameters ask for. */
  readonly native: LocatedQuery;
  private readonly places = new Places();
  private readonly own: ReadonlyMap<string, readonly Entry[]>;
  private listedPaths = 0;

  constructor(
    input: QueryInput,
    { resource, limits, now }: FormatContext,
    private readonly parameters: Parameters,
  ) {
    this.resource = resource;
    this.limits = limits;
    this.now = now;
    this.scope = { resource, hops: limits.hops };

    const { own, native } = divideParameters(input, parameters, limits);
    this.own = own;
    this.native = readQuery(native, limits);
  }

  /** Everything under a parameter that takes bracketed names. */
  entries(name: string): readonly Entry[] {
    return this.own.get(name) ?? [];
  }

  /** The values of a parameter that takes text and may be repeated. Blank ones are left out. */
  values(name: string): Source[] {
    const entries = this.entries(name);
    const nested = entries.find((entry) => namesOf(entry).length > 0)?.source;
    if (nested !== undefined) {
      const message = `${quote(nested.param)} is another filter format. Here ${quote(name)} takes one text.`;
      throw errorInName(nested, 'syntax', message);
    }
    return entries.map((entry) => entry.source).filter((source) => !isBlank(source));
  }

  /** The value of a parameter that takes one text. */
  value(name: string): Source | undefined {
    return onlyValue(this.values(name));
  }

  /** The value of a parameter that takes digits, after a minus sign only if `signed`. */
  wholeNumber(name: string, { signed = false } = {}): number | undefined {
    const source = this.value(name);
    if (source === undefined) {
      return undefined;
    }
    const pattern = signed ? /^-?\d+$/ : /^\d+$/;
    if (!pattern.test(source.text.trim())) {
      throw badValue(source, 'a whole number');
    }
    return Number(source.text);
  }

  /** The value of a parameter that takes true or false. */
  flag(name: string): boolean | undefined {
    const source = this.value(name);
    return source === undefined ? undefined : flagOf(source);
  }

  /** The native filter for an expression. */
  filter(expression: Expression | undefined): Filter | undefined {
    if (expression === undefined) {
      return undefined;
    }
    return new Lowering(this.scope, this.places).lower(expression);
  }

  /** One term of the native `sort`. */
  sortTerm(reference: Reference, { descending, nullsFirst }: SortOrder): SortTerm {
    const path = this.resolveListed(reference.path);
    const field = operandOf({ ...reference, path });
    let term: SortTerm = { field, direction: descending ? 'desc' : 'asc' };
    if (nullsFirst) {
      term = { ...term, nulls: 'first' };
    }
    return this.places.add(term, { origin: originOf(path) as Origin, path });
  }

  /** One name of the native `select` or `include`. */
  operand(written: readonly Token[]): Operand {
    const path = this.resolveListed(written);
    return this.places.add(operandOf({ path }), { origin: originOf(path) as Origin, path });
  }

  /** Adds the native parameters to what the format's own ones gave. */
  finish(given: Query): LocatedQuery {
    const query = withoutEmptyParts(given);
    for (const [param, value] of Object.entries(this.native.query)) {
      if (query[param] === undefined || query[param] === value) {
        query[param] = value;
      } else if (param === 'filter') {
        query.filter = joined('and', [query.filter as Filter, value]);
      } else {
        throw this.conflict(param as Param);
      }
    }
    return { query, locate: (param, node, pointer = []) => this.locate(param, node, pointer) };
  }

  /**
   * Resolves a path of a sort, a selection or an include. The binder enforces the exact limits
   * later. This looser one only keeps a very long list from being resolved in full first.
   */
  private resolveListed(written: readonly Token[]): readonly Token[] {
    const { values, terms } = this.limits;
    this.listedPaths++;
    if (this.listedPaths > values + terms) {
      throw errorAt(originOf(written) as Origin, 'limit_exceeded', LIMIT_MESSAGES.values(values));
    }
    return resolve(this.scope, written).path;
  }

  private conflict(param: Param): Error {
    const place = this.native.locate(param) ?? { param, span: spanOf('') };
    const message = `"${param}" conflicts with this format's own parameter for it.`;
    return filterError('invalid_value', message, place);
  }

  /** Where the user wrote a node of the query or, without a node, a whole parameter. */
  private locate(
    param: Param,
    node: object | undefined,
    pointer: readonly (string | number)[],
  ): Place | undefined {
    if (node === undefined) {
      return this.native.locate(param, node, pointer) ?? this.placeOfOwnParameter(param);
    }
    return this.places.find(node, pointer) ?? this.native.locate(param, node, pointer);
  }

  /** The first of the format's parameters that became the native `param`. */
  private placeOfOwnParameter(param: Param): Place | undefined {
    for (const [name, [first]] of this.own) {
      if (first !== undefined && this.parameters.own[name] === param) {
        return placeOf(wholeOf(first.source).origin);
      }
    }
    return undefined;
  }
}

/** An empty list, such as `sort: []`, would otherwise conflict with the native parameter. */
function withoutEmptyParts(query: Query): Record<string, unknown> {
  const kept: Record<string, unknown> = {};
  for (const [param, value] of Object.entries(query)) {
    const isEmptyList = Array.isArray(value) && value.length === 0;
    if (value !== undefined && !isEmptyList) {
      kept[param] = value;
    }
  }
  return kept;
}
