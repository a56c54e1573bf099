import type { Format } from '@filterspec/core';
import { nearest, quote } from '@filterspec/core/backend';
import { namesOf } from '../common/entries.js';
import type { Expression } from '../common/expression.js';
import { errorAt, errorInName, type Source, type Token, wholeOf } from '../common/origin.js';
import { parseSource } from '../common/parse.js';
import { onlyValue } from '../common/plain-values.js';
import { keepAmpersands } from '../common/raw-query.js';
import { Request } from '../common/request.js';
import { type LikeOptions, likeOperators, sqlFilter } from '../sql-style/sql-filter.js';
import { readSortTerm } from '../sql-style/sql-order.js';
import { conditionsByAlias } from './conditions.js';
import { parse } from './parser.generated.js';

export type FilterparamsOptions = LikeOptions;

/** The binding, with each following piece that has no `=` and so cannot be a parameter. */
const RAW_BINDING = /(?<=^|[?&])filter(?:\[|%5B)binding(?:\]|%5D)=[^&]*(?:&[^&=]+(?=&|$))*/gi;

/** `name`, or the name in `asc(…)` or `desc(…)`. */
const ORDER_TERM = /^(?=[^()]+$|\w+\(.*\)$)(?:(?:asc|(?<descending>desc))\()?(?<name>[\w.]+)\)?$/di;

/** Reads `filter[param][name][like][a]=do%&filter[binding]=!a`, as the Ruby gem filterparams does. */
export function filterparams(options: FilterparamsOptions = {}): Format {
  const like = likeOperators(options);
  return {
    name: 'filterparams',
    read(input, context) {
      const request = new Request(keepAmpersands(input, RAW_BINDING), context, {
        own: { filter: 'filter' },
      });
      const entries = request.entries('filter');
      const [bindings, orders]: [Source[], Source[]] = [[], []];
      for (const entry of entries.filter(({ steps }) => steps[0] !== 'param')) {
        const { source } = entry;
        const name = namesOf(entry).join('][');
        if (name !== '' && name !== 'binding' && name !== 'order') {
          throw notAParameter(source);
        }
        if (source.text.trim() === '') {
          continue;
        }
        if (name === '') {
          throw notAParameter(source);
        }
        (name === 'binding' ? bindings : orders).push(source);
      }
      const binding = onlyValue(bindings);
      const parameters = entries.filter(({ steps }) => steps[0] === 'param');
      const aliases = conditionsByAlias(parameters, binding?.text ?? '', request.resource, like);
      const conditionOf = (alias: Token): Expression =>
        aliases.get(alias.value) ?? unknownAlias(alias, aliases.keys());
      const conditions = binding
        ? [parseSource(parse, binding, request.limits, { conditionOf })]
        : [...aliases.values()];
      return request.finish({
        filter: sqlFilter(request, conditions),
        sort: orders.map((source) =>
          readSortTerm(request, wholeOf(source), ORDER_TERM, 'name or desc(name)'),
        ),
      });
    },
  };
}

function notAParameter(source: Source): Error {
  const message = `${quote(source.param)} is not filter[param][…], filter[binding] or filter[order].`;
  return errorInName(source, 'syntax', message);
}

function unknownAlias({ value, origin }: Token, aliases: Iterable<string>): never {
  // Comparing two texts takes the product of their lengths, and here the user wrote both.
  const suggestions = value.length <= 64 ? nearest(value, aliases) : [];
  throw errorAt(
    origin,
    'unknown_field',
    `No parameter has the alias ${quote(value)}.`,
    suggestions,
  );
}
