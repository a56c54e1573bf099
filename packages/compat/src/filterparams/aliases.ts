// Reads the names of the form `filter[param][FIELD][OPERATOR][ALIAS]`.
import type { Resource } from '@filterspec/core';
import { append, quote } from '@filterspec/core/backend';
import { type Entry, isListStep } from '../common/entries.js';
import { type Expression, junction } from '../common/expression.js';
import { errorInName } from '../common/origin.js';
import type { LikeOperators } from '../sql-style/like.js';
import { type Parameter, testsOf } from './conditions.js';

/** Where ALIAS is among the steps, counting from `param`. */
const ALIAS_STEP = 3;

const ALIAS_IN_BINDING = /[\w.-]+/g;

/** The condition under each alias. Parameters with the same alias are ANDed. */
export function conditionsByAlias(
  entries: readonly Entry[],
  binding: string,
  resource: Resource,
  like: LikeOperators,
): Map<string, Expression> {
  const partsByAlias = new Map<string, (Expression | undefined)[]>();
  for (const parameter of parametersOf(entries, binding)) {
    const tests = testsOf(parameter, resource, like);
    append(partsByAlias, parameter.alias, junction('and', tests));
  }
  const conditions = new Map<string, Expression>();
  for (const [alias, parts] of partsByAlias) {
    conditions.set(alias, junction('and', parts) as Expression);
  }
  return conditions;
}

/** Groups the entries that have the same field, operator and alias. */
function parametersOf(entries: readonly Entry[], binding: string): Iterable<Parameter> {
  const boundAliases = new Set(binding.match(ALIAS_IN_BINDING));
  const parameters = new Map<string, Parameter>();
  for (const entry of entries) {
    const { field, operator, alias } = readName(entry, boundAliases);
    const key = JSON.stringify([field, operator, alias]);
    const known = parameters.get(key);
    if (known === undefined) {
      parameters.set(key, { field, operator, alias, entries: [entry] });
    } else {
      known.entries.push(entry);
    }
  }
  return parameters.values();
}

/** The operator defaults to `eq`, and the alias to the field. */
function readName(entry: Entry, boundAliases: ReadonlySet<string>): Omit<Parameter, 'entries'> {
  // In `filter[param][id][in][0]`, the 0 is an alias if the binding uses it, and else a list index.
  const names = entry.steps.filter(
    (step, index) => !isListStep(step) || (index === ALIAS_STEP && boundAliases.has(step)),
  );
  const [, field, operator = 'eq', alias, extra] = names;
  if (field === undefined || extra !== undefined) {
    const message = `${quote(entry.source.param)} is not of the form filter[param][FIELD][OPERATOR][ALIAS].`;
    throw errorInName(entry.source, 'syntax', message);
  }
  return { field, operator, alias: alias ?? field };
}
