// The typed client bundles this file, so it imports only types.
import type {
  FieldNode,
  Filter,
  Json,
  JunctionNode,
  Operand,
  Path,
  SortTerm,
  TimeShift,
  Value,
} from './ast.js';

const PLAIN_NAME = /^[a-z_]\w*$/i;

// Names that need backticks, or they would be read as part of the language.
const KEYWORD = /^(not|true|false)$/i;
const RESERVED_FOR_SCOPES = /^(count|sum|min|max|avg|year|month|day)$/i;
const RESERVED_FOR_OPERATORS = /^null$/i;

/**
 * Gives the one canonical text of a filter. Parsing that text gives the same AST.
 *
 * @example
 * ```ts
 * import { parseFilter, printFilter } from '@filterspec/core';
 *
 * const node = parseFilter('price>5 AND genre = rock');
 * console.log(printFilter(node)); // price gt 5 and genre eq 'rock'
 * ```
 */
export function printFilter(node: Filter): string {
  switch (node.op) {
    case 'not':
      return `not (${printFilter(node.arg)})`;
    case 'and':
    case 'or':
      return node.args.map((arg) => printArgument(arg, node.op)).join(` ${node.op} `);
    case 'scope':
      return printName(node.name, RESERVED_FOR_SCOPES) + printList(node.args);
  }
  const not = 'not' in node && node.not ? 'not ' : '';
  if ('rows' in node) {
    const fields = node.fields.map(printPath).join(', ');
    const rows = node.rows.map(printList).join(', ');
    return `(${fields}) ${not}in (${rows})`;
  }
  if ('field' in node) {
    return `${printOperand(node.field)} ${printTest(node, not)}`;
  }
  // Only `true` and `false` are left.
  return node.op;
}

function printArgument(arg: Filter, parent: JunctionNode['op']): string {
  const text = printFilter(arg);
  return needsParentheses(arg, parent) ? `(${text})` : text;
}

/** The part of a condition after its operand. `not` is that word with a space, or empty. */
function printTest(node: FieldNode, not: string): string {
  // The text has spaces where `op` has underscores, as in `has any keys`.
  const words = node.op === 'contains_json' ? 'contains' : node.op.replaceAll('_', ' ');
  const operator = not + words;
  if ('where' in node) {
    return `${operator} (${printFilter(node.where)})`;
  }
  if ('document' in node) {
    return `${operator} ${printJson(node.document)}`;
  }
  if ('name' in node) {
    return `is ${not}${printName(node.name, RESERVED_FOR_OPERATORS)}${printList(node.args)}`;
  }
  if ('values' in node) {
    if (node.op === 'between') {
      return `${operator} ${node.values.map(printValue).join(' and ')}`;
    }
    return `${operator} ${printList(node.values)}`;
  }
  // `blank`, `present` and `missing` take no value.
  if (!('value' in node)) {
    return `is ${operator}`;
  }
  if (node.value === null && node.op === 'eq') {
    return 'is null';
  }
  if (node.value === null && node.op === 'ne') {
    return 'is not null';
  }
  return `${operator} ${printValue(node.value)}`;
}

/**
 * Whether an argument of `and` or `or` is printed in parentheses. They keep the shape of the tree
 * as well as its meaning, so `a and (b and c)` has them.
 */
export function needsParentheses(arg: Filter, parent: 'and' | 'or'): boolean {
  return arg.op === 'or' || arg.op === parent;
}

/** Gives the canonical text of the `sort` parameter, such as `-total,name:nullsfirst`. */
export function printSort(terms: readonly SortTerm[]): string {
  return terms.map(printSortTerm).join(',');
}

function printSortTerm(term: SortTerm): string {
  const sign = term.direction === 'desc' ? '-' : '';
  const nulls = term.nulls ? ':nullsfirst' : '';
  return sign + printOperand(term.field) + nulls;
}

/** Gives the canonical text of a path or a call, such as `album.title` or `count(tracks)`. */
export function printOperand(operand: Operand): string {
  if ('fn' in operand) {
    return `${operand.fn}(${printPath(operand.field ?? [])})`;
  }
  return printPath(operand);
}

/** Gives the canonical text of a literal, such as `'O''Hara'` or `now - 2 weeks`. */
export function printValue(value: Value): string {
  if (typeof value === 'string') {
    return `'${value.replaceAll("'", "''")}'`;
  }
  if (value === null || typeof value !== 'object') {
    return `${value}`;
  }
  if ('number' in value) {
    return value.number;
  }
  const shifts = value.shifts ?? [];
  return value.time + shifts.map(printShift).join('');
}

function printShift({ amount, unit }: TimeShift): string {
  const sign = amount < 0 ? '-' : '+';
  const size = Math.abs(amount);
  const plural = size === 1 ? '' : 's';
  return ` ${sign} ${size} ${unit}${plural}`;
}

function printList(values: readonly Value[]): string {
  return `(${values.map(printValue).join(', ')})`;
}

function printPath(path: Path): string {
  return path.map(printStep).join('');
}

function printStep(step: Path[number], index: number): string {
  if (typeof step === 'number') {
    return `[${step}]`;
  }
  const dot = index === 0 ? '' : '.';
  return dot + printName(step);
}

function printName(name: string, reserved?: RegExp): string {
  if (PLAIN_NAME.test(name) && !KEYWORD.test(name) && !reserved?.test(name)) {
    return name;
  }
  return `\`${name.replaceAll('`', '``')}\``;
}

/** Writes canonical JSON (RFC 8785): no space, and keys in UTF-16 order. */
function printJson(json: Json): string {
  if (json === null || typeof json !== 'object') {
    return JSON.stringify(json);
  }
  if (Array.isArray(json)) {
    return `[${json.map(printJson).join(',')}]`;
  }
  const entries = Object.entries(json).sort(([left], [right]) => (left < right ? -1 : 1));
  const members = entries.map(([key, value]) => `${JSON.stringify(key)}:${printJson(value)}`);
  return `{${members.join(',')}}`;
}
