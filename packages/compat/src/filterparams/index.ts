import type { Format, Limits } from '@filterspec/core';
import { nearest, quote } from '@filterspec/core/backend';
import { type Entry, namesOf } from '../common/entries.js';
import type { Expression } from '../common/expression.js';
import { errorAt, errorInName, type Source, type Token, wholeOf } from '../common/origin.js';
import { parseSource } from '../common/parse.js';
import { isBlank, onlyValue } from '../common/plain-values.js';
import { keepAmpersands } from '../common/raw-query.js';
import { Request } from '../common/request.js';
import { type LikeOptions, likeOperators } from '../sql-style/like.js';
import { sqlFilter } from '../sql-style/sql-filter.js';
import { readSortTerm, type SortSyntax } from '../sql-style/sql-order.js';
import { conditionsByAlias } from './aliases.js';
import { parse } from './parser.generated.js';

/** The options of `filterparams`. `caseless` applies to the operator `like`. */
export type FilterparamsOptions = LikeOptions;

/** What a request has under `filter[param]`, `filter[binding]` and `filter[order]`. */
interface Sections {
  readonly params: Entry[];
  readonly bindings: Source[];
  readonly orders: Source[];
}

/**
 * `filter[binding]=` in a raw query string, continued past each `&` unless a `name=` follows. So
 * the binding in `filter[binding]=a&b&limit=5` is `a&b`.
 */
const RAW_BINDING = /(?<=^|[?&])filter(?:\[|%5B)binding(?:\]|%5D)=[^&]*(?:&[^&=]+(?=&|$))*/gi;

/** `name`, `asc(name)` or `desc(name)`. The lookahead refuses a parenthesis without its partner. */
const SORT_SYNTAX: SortSyntax = {
  pattern: /^(?=[^()]+$|\w+\(.*\)$)(?:(?:asc|(?<descending>desc))\()?(?<name>[\w.]+)\)?$/di,
  example: 'name or desc(name)',
};

/**
 * A longer unknown alias gets no suggestions. Finding one takes the product of two aliases'
 * lengths, and the user chooses both.
 */
const MAX_SUGGESTED_LENGTH = 64;

/**
 * The format of the Ruby gem filterparams: `filter[param][name][like][a]=do%&filter[binding]=!a`.
 * Each `filter[param]` is a condition with an alias, and `filter[binding]` combines the aliases.
 * Without a binding, all conditions must hold. Reading a faulty request throws `FilterError`.
 *
 * @example
 * ```ts
 * import { filterparams } from '@filterspec/compat/filterparams';
 * import { defineResource, evaluate } from '@filterspec/core';
 *
 * const people = defineResource({ table: 'people', fields: { id: 'integer', name: 'string' } });
 * const rows = [{ id: 1, name: 'Ann' }, { id: 2, name: 'Bo' }];
 *
 * const query = 'filter[param][name][eq][bo]=Bo&filter[binding]=!bo';
 * const { data } = evaluate(rows, people, query, { format: filterparams() });
 * console.log(JSON.stringify(data)); // [{"id":1,"name":"Ann"}]
 * ```
 */
export function filterparams(options: FilterparamsOptions = {}): Format {
  const like = likeOperators(options);
  return {
    name: 'filterparams',
    read(input, context) {
      const request = new Request(keepAmpersands(input, RAW_BINDING), context, {
        own: { filter: 'filter' },
      });
      const { params, bindings, orders } = sectionsOf(request.entries('filter'));
      const binding = onlyValue(bindings);
      const aliases = conditionsByAlias(params, binding?.text ?? '', request.resource, like);
      return request.finish({
        filter: sqlFilter(request, applyBinding(binding, aliases, request.limits)),
        sort: orders.map((source) => readSortTerm(request, wholeOf(source), SORT_SYNTAX)),
      });
    },
  };
}

function sectionsOf(entries: readonly Entry[]): Sections {
  const sections: Sections = { params: [], bindings: [], orders: [] };
  for (const entry of entries) {
    if (entry.steps[0] === 'param') {
      sections.params.push(entry);
      continue;
    }
    const { source } = entry;
    const [name, extra] = namesOf(entry);
    const isKnown = extra === undefined && (name === 'binding' || name === 'order');
    // A bare `filter=` without a value is ignored, as a blank binding or order is.
    if (isBlank(source) && (isKnown || name === undefined)) {
      continue;
    }
    if (!isKnown) {
      const message = `${quote(source.param)} is not filter[param][…], filter[binding] or filter[order].`;
      throw errorInName(source, 'syntax', message);
    }
    const section = name === 'binding' ? sections.bindings : sections.orders;
    section.push(source);
  }
  return sections;
}

/** The conditions that must all hold: the binding alone or, without one, that of every alias. */
function applyBinding(
  binding: Source | undefined,
  aliases: ReadonlyMap<string, Expression>,
  limits: Limits,
): Expression[] {
  if (binding === undefined) {
    return [...aliases.values()];
  }
  const conditionOf = (alias: Token): Expression => {
    const condition = aliases.get(alias.value);
    if (condition === undefined) {
      throw unknownAlias(alias, aliases.keys());
    }
    return condition;
  };
  return [parseSource(parse, binding, limits, { conditionOf })];
}

function unknownAlias({ value, origin }: Token, aliases: Iterable<string>): Error {
  const message = `No parameter has the alias ${quote(value)}.`;
  const suggestions = value.length <= MAX_SUGGESTED_LENGTH ? nearest(value, aliases) : [];
  return errorAt(origin, 'unknown_field', message, suggestions);
}
