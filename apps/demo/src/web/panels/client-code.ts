// Writes the calls of @filterspec/client that make a query.
import {
  type FieldNode,
  type Filter,
  type Operand,
  type Path,
  printOperand,
  printSort,
  type Query,
  type Value,
} from '@filterspec/core';
import { follow, type Scope } from '../schema.js';

/** The client's exports that the code may need to import. */
const HELPERS = ['and', 'from', 'not', 'now', 'or', 'today', 'tuple'];

const STRING_LITERAL = /'(?:[^'\\]|\\.)*'/g;
const IDENTIFIER = /^[a-z_]\w*$/i;

/** An integer of 16 digits or more may be beyond 2^53, where a JavaScript number is rounded. */
const LONG_INTEGER = /^-?[1-9]\d{15,}$/;

/** JavaScript would read `0171` as octal, and would round a long decimal. */
const LEADING_ZERO_OR_LONG = /^[+-]?0\d|[\d.]{16}/;

/** A TypeScript module that builds this query and fetches it. */
export function clientCode(query: Query, scope: Scope): string {
  const chain = ["from<typeof albums>('/api/albums')", ...builderCalls(query, scope)].join('\n  .');
  const used = helpersIn(chain);
  return `import { ${used.join(', ')} } from '@filterspec/client';
import { fetchPage } from '@filterspec/client/fetch';
import type { albums } from './resources.js';

const query = ${chain};

const { data, page } = await fetchPage(query);`;
}

function builderCalls(query: Query, scope: Scope): string[] {
  const { filter, q, sort, include, facets, count, limit, after, before } = query;
  const calls: string[] = [];
  if (filter) {
    calls.push(`where((t) =>\n    ${condition(filter, scope, '    ')},\n  )`);
  }
  if (q) {
    calls.push(`search(${literal(q)})`);
  }
  if (sort) {
    const terms = sort.map((term) => printSort([term]));
    calls.push(`sort(${literals(terms)})`);
  }
  if (include) {
    calls.push(`include(${literals(include.map(printOperand))})`);
  }
  if (facets) {
    calls.push(`facets(${literals(facets.map(printOperand))})`);
  }
  if (count) {
    calls.push('count()');
  }
  if (limit !== undefined) {
    calls.push(`limit(${limit})`);
  }
  if (after) {
    calls.push(`after(${literal(after)})`);
  }
  if (before) {
    calls.push(`before(${literal(before)})`);
  }
  return calls;
}

/** The helpers that some code calls. A method of the same name, or text in a string, is no call. */
function helpersIn(code: string): string[] {
  const withoutStrings = code.replace(STRING_LITERAL, '');
  return HELPERS.filter((name) => new RegExp(`(?<![.\\w])${name}[(<]`).test(withoutStrings));
}

function condition(node: Filter, scope: Scope, indent: string): string {
  if ('not' in node && node.not) {
    return `not(${condition({ ...node, not: undefined }, scope, indent)})`;
  }
  switch (node.op) {
    case 'true':
      return 'and()';
    case 'false':
      return 'or()';
    case 'and':
    case 'or': {
      const inner = `${indent}  `;
      const lines = node.args.map((arg) => `${inner}${condition(arg, scope, inner)},\n`);
      return `${node.op}(\n${lines.join('')}${indent})`;
    }
    case 'not':
      return `not(${condition(node.arg, scope, indent)})`;
    case 'scope':
      return `t${member(node.name)}(${literals(node.args)})`;
    case 'tuple_in': {
      const fields = node.fields.map((field) => operand(field, scope));
      const rows = node.rows.map((row) => `[${literals(row)}]`);
      return `tuple(${fields.join(', ')}).in([${rows.join(', ')}])`;
    }
    default:
      return `${operand(node.field, scope)}.${methodCall(node, scope, indent)}`;
  }
}

/** The call that follows a field, such as `between(1, 2)`. */
function methodCall(node: FieldNode, scope: Scope, indent: string): string {
  const method = camelCase(node.op);
  if ('where' in node) {
    const related = follow(scope, node.field as Path).scope;
    return `${method}((t) => ${condition(node.where, related, indent)})`;
  }
  if ('name' in node) {
    return `is(${literals([node.name, ...node.args])})`;
  }
  if ('document' in node) {
    return `${method}(${JSON.stringify(node.document)})`;
  }
  if (node.op === 'between') {
    return `between(${literals(node.values)})`;
  }
  if ('values' in node) {
    return `${method}([${literals(node.values)}])`;
  }
  if (!('value' in node)) {
    // `blank`, `present` or `missing`.
    return `${camelCase(`is_${node.op}`)}()`;
  }
  if (node.value === null && node.op === 'eq') {
    return 'isNull()';
  }
  if (node.value === null && node.op === 'ne') {
    return 'isNotNull()';
  }
  return `${method}(${literal(node.value)})`;
}

function camelCase(snakeCase: string): string {
  return snakeCase.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Relations and the field are properties of `t`. Steps inside a JSON field go to `at`. */
function operand(given: Operand, scope: Scope): string {
  if ('fn' in given) {
    return `${operand(given.field ?? [], scope)}.${given.fn}()`;
  }
  const nameCount = follow(scope, given).hops + 1;
  const field = `t${given.slice(0, nameCount).map(member).join('')}`;
  const jsonSteps = given.slice(nameCount);
  if (jsonSteps.length === 0) {
    return field;
  }
  return `${field}.at(${literals(jsonSteps)})`;
}

function member(name: string | number): string {
  if (IDENTIFIER.test(String(name))) {
    return `.${name}`;
  }
  return `[${literal(name)}]`;
}

function literals(values: readonly Value[]): string {
  return values.map(literal).join(', ');
}

function literal(value: Value): string {
  if (typeof value === 'string') {
    return stringLiteral(value);
  }
  if (value === null || typeof value !== 'object') {
    return String(value);
  }
  if ('number' in value) {
    return numberLiteral(value.number);
  }
  const shifts = (value.shifts ?? []).map(({ amount, unit }) => `{ ${unit}s: ${amount} }`);
  return `${value.time}(${shifts.join(', ')})`;
}

/** JSON's escapes, in single quotes. */
function stringLiteral(text: string): string {
  const jsonEscaped = JSON.stringify(text).slice(1, -1);
  const escaped = jsonEscaped.replaceAll('\\"', '"').replaceAll("'", "\\'");
  return `'${escaped}'`;
}

function numberLiteral(digits: string): string {
  if (LONG_INTEGER.test(digits)) {
    return `${digits}n`;
  }
  if (LEADING_ZERO_OR_LONG.test(digits)) {
    return stringLiteral(digits);
  }
  return digits;
}
