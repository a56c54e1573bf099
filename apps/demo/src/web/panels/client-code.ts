// Writes the calls of @filterspec/client that make a query.
import {
  type Filter,
  type Operand,
  type Path,
  printOperand,
  printSort,
  type Query,
  type Value,
} from '@filterspec/core';
import { follow, type Scope } from '../schema.js';

const HELPERS = ['and', 'from', 'not', 'now', 'or', 'today', 'tuple'];

export function clientCode(query: Query, scope: Scope): string {
  const { filter, q, sort, include, facets, limit, after, before } = query;
  const calls = [
    filter && `where((t) =>\n    ${condition(filter, scope, '    ')},\n  )`,
    q && `search(${literal(q)})`,
    sort && `sort(${literals(sort.map((term) => printSort([term])))})`,
    include && `include(${literals(include.map(printOperand))})`,
    facets && `facets(${literals(facets.map(printOperand))})`,
    query.count && 'count()',
    limit !== undefined && `limit(${limit})`,
    after && `after(${literal(after)})`,
    before && `before(${literal(before)})`,
  ];
  const chain = ["from<typeof albums>('/api/albums')", ...calls.filter(Boolean)].join('\n  .');
  const code = chain.replace(/'(?:[^'\\]|\\.)*'/g, '');
  const used = HELPERS.filter((name) => new RegExp(`(?<![.\\w])${name}[(<]`).test(code));
  return `import { ${used.join(', ')} } from '@filterspec/client';
import { fetchPage } from '@filterspec/client/fetch';
import type { albums } from './resources.js';

const query = ${chain};

const { data, page } = await fetchPage(query);`;
}

function condition(node: Filter, scope: Scope, indent: string): string {
  if (node.op === 'and' || node.op === 'or') {
    const args = node.args.map((arg) => `${indent}  ${condition(arg, scope, `${indent}  `)},\n`);
    return `${node.op}(\n${args.join('')}${indent})`;
  }
  if (node.op === 'not') {
    return `not(${condition(node.arg, scope, indent)})`;
  }
  if (node.op === 'scope') {
    return `t${member(node.name)}(${literals(node.args)})`;
  }
  if ('not' in node && node.not) {
    return `not(${condition({ ...node, not: undefined }, scope, indent)})`;
  }
  if ('rows' in node) {
    const fields = node.fields.map((field) => operand(field, scope));
    return `tuple(${fields.join(', ')}).in([${node.rows.map((row) => `[${literals(row)}]`).join(', ')}])`;
  }
  if (!('field' in node)) {
    return node.op === 'true' ? 'and()' : 'or()';
  }

  const field = operand(node.field, scope);
  const method = node.op.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  if ('where' in node) {
    return `${field}.${method}((t) => ${condition(node.where, follow(scope, node.field as Path).scope, indent)})`;
  }
  if ('name' in node) {
    return `${field}.is(${literals([node.name, ...node.args])})`;
  }
  if ('document' in node) {
    return `${field}.${method}(${JSON.stringify(node.document)})`;
  }
  if (node.op === 'between') {
    return `${field}.between(${literals(node.values)})`;
  }
  if ('values' in node) {
    return `${field}.${method}([${literals(node.values)}])`;
  }
  if (!('value' in node)) {
    return `${field}.is${method.replace(/./, (letter) => letter.toUpperCase())}()`;
  }
  if (node.value === null && node.op === 'eq') {
    return `${field}.isNull()`;
  }
  if (node.value === null && node.op === 'ne') {
    return `${field}.isNotNull()`;
  }
  return `${field}.${method}(${literal(node.value)})`;
}

function operand(given: Operand, scope: Scope): string {
  if ('fn' in given) {
    return `${operand(given.field ?? [], scope)}.${given.fn}()`;
  }
  const names = follow(scope, given).hops + 1;
  const inside = given.slice(names);
  return `t${given.slice(0, names).map(member).join('')}${inside.length > 0 ? `.at(${literals(inside)})` : ''}`;
}

function member(name: string | number): string {
  return /^[a-z_]\w*$/i.test(String(name)) ? `.${name}` : `[${literal(name)}]`;
}

function literals(values: readonly Value[]): string {
  return values.map(literal).join(', ');
}

function literal(value: Value): string {
  if (typeof value === 'string') {
    return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
  }
  if (value === null || typeof value !== 'object') {
    return String(value);
  }
  if ('number' in value) {
    if (/^-?[1-9]\d{15,}$/.test(value.number)) {
      return `${value.number}n`;
    }
    // JavaScript would round a long number, and read one with a leading zero as octal.
    return /^[+-]?0\d|[\d.]{16}/.test(value.number) ? literal(value.number) : value.number;
  }
  const shifts = (value.shifts ?? []).map(({ amount, unit }) => `{ ${unit}s: ${amount} }`);
  return `${value.time}(${shifts.join(', ')})`;
}
