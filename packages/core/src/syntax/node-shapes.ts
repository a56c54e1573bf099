import type { Filter, FunctionName, TimeUnit } from './ast.js';

/** The keys that a node can have besides `op` and `not`. */
export type Member =
  'args' | 'arg' | 'field' | 'fields' | 'value' | 'values' | 'rows' | 'where' | 'document' | 'name';

/** The keys of one kind of node. */
export interface Shape {
  /** Required, besides `op`. */
  readonly members: readonly Member[];
  /** Whether the node may have `not: true`. */
  readonly negatable?: true;
}

const VALUE: Shape = { members: ['field', 'value'] };
const TEXT: Shape = { members: ['field', 'value'], negatable: true };
const LIST: Shape = { members: ['field', 'values'] };
const STATE: Shape = { members: ['field'], negatable: true };
const QUANTIFIER: Shape = { members: ['field', 'where'] };
const DOCUMENT: Shape = { members: ['field', 'document'], negatable: true };

/** The shape of the node of each operator, against which the JSON form is checked. */
export const NODE_SHAPES: Readonly<Record<Filter['op'], Shape>> = {
  true: { members: [] },
  false: { members: [] },
  and: { members: ['args'] },
  or: { members: ['args'] },
  not: { members: ['arg'] },
  eq: VALUE,
  ne: VALUE,
  lt: VALUE,
  le: VALUE,
  gt: VALUE,
  ge: VALUE,
  in: { members: ['field', 'values'], negatable: true },
  between: { members: ['field', 'values'], negatable: true },
  tuple_in: { members: ['fields', 'rows'], negatable: true },
  blank: STATE,
  present: STATE,
  missing: STATE,
  contains: TEXT,
  startswith: TEXT,
  endswith: TEXT,
  like: TEXT,
  ieq: TEXT,
  icontains: TEXT,
  istartswith: TEXT,
  iendswith: TEXT,
  ilike: TEXT,
  matches: TEXT,
  any: QUANTIFIER,
  all: QUANTIFIER,
  none: QUANTIFIER,
  has: VALUE,
  has_any: LIST,
  has_all: LIST,
  within: LIST,
  has_key: VALUE,
  has_any_keys: LIST,
  has_all_keys: LIST,
  contains_json: DOCUMENT,
  contained_by: DOCUMENT,
  inside: VALUE,
  insideeq: VALUE,
  encloses: VALUE,
  encloseseq: VALUE,
  pathexists: VALUE,
  pathmatches: VALUE,
  search: VALUE,
  scope: { members: ['name', 'args'] },
  custom: { members: ['field', 'name', 'args'], negatable: true },
};

/** Every `fn` that a call can have. */
export const FUNCTION_NAMES: readonly FunctionName[] = [
  'count',
  'sum',
  'min',
  'max',
  'avg',
  'year',
  'month',
  'day',
];

/** Every `unit` that a shift can have. */
export const TIME_UNITS: readonly TimeUnit[] = [
  'second',
  'minute',
  'hour',
  'day',
  'week',
  'month',
  'year',
];

/** How many literals a node counts against the `values` limit, without the nodes below it. */
export function valuesIn(node: Filter): number {
  if ('value' in node) {
    return 1;
  }
  if ('rows' in node) {
    let count = 0;
    for (const row of node.rows) {
      count += row.length;
    }
    return count;
  }
  if ('values' in node) {
    return node.values.length;
  }
  if (node.op === 'scope' || node.op === 'custom') {
    return node.args.length;
  }
  return 0;
}
