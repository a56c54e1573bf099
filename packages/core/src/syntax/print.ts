import type { Filter, Json, Operand, Path, SortTerm, Value } from './ast.js';

/** The one canonical text of a filter. Parsing it gives the same AST. */
export function printFilter(node: Filter): string {
  const { op } = node;
  if (op === 'not') {
    return `not (${printFilter(node.arg)})`;
  }
  if (op === 'and' || op === 'or') {
    return node.args
      .map((arg) => (needsParentheses(arg, op) ? `(${printFilter(arg)})` : printFilter(arg)))
      .join(` ${op} `);
  }
  if (op === 'scope') {
    return (
      printName(node.name, /^(count|sum|min|max|avg|year|month|day)$/i.test(node.name)) +
      printList(node.args)
    );
  }
  const not = 'not' in node && node.not ? 'not ' : '';
  const operator = not + op.replace(/_json|tuple_/, '').replaceAll('_', ' ');
  if ('rows' in node) {
    return `(${node.fields.map(printPath).join(', ')}) ${operator} (${node.rows.map(printList).join(', ')})`;
  }
  if (!('field' in node)) {
    return op;
  }

  const field = printOperand(node.field);
  if ('where' in node) {
    return `${field} ${operator} (${printFilter(node.where)})`;
  }
  if ('document' in node) {
    return `${field} ${operator} ${printJson(node.document)}`;
  }
  if ('name' in node) {
    return `${field} is ${not}${printName(node.name, /^null$/i.test(node.name))}${printList(node.args)}`;
  }
  if ('values' in node) {
    return `${field} ${operator} ${op === 'between' ? node.values.map(printValue).join(' and ') : printList(node.values)}`;
  }
  if (!('value' in node)) {
    return `${field} is ${operator}`;
  }
  if (node.value === null && op === 'eq') {
    return `${field} is null`;
  }
  if (node.value === null && op === 'ne') {
    return `${field} is not null`;
  }
  return `${field} ${operator} ${printValue(node.value)}`;
}

export function needsParentheses(arg: Filter, parent: 'and' | 'or'): boolean {
  return arg.op === 'or' || arg.op === parent;
}

export function printSort(terms: readonly SortTerm[]): string {
  return terms
    .map(
      (term) =>
        (term.direction === 'desc' ? '-' : '') +
        printOperand(term.field) +
        (term.nulls ? ':nullsfirst' : ''),
    )
    .join(',');
}

export function printOperand(operand: Operand): string {
  return 'fn' in operand ? `${operand.fn}(${printPath(operand.field ?? [])})` : printPath(operand);
}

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
  const shifts = (value.shifts ?? []).map(
    ({ amount, unit }) =>
      ` ${amount < 0 ? '-' : '+'} ${Math.abs(amount)} ${unit}${Math.abs(amount) === 1 ? '' : 's'}`,
  );
  return value.time + shifts.join('');
}

function printList(values: readonly Value[]): string {
  return `(${values.map(printValue).join(', ')})`;
}

function printPath(path: Path): string {
  return path
    .map((step, i) => (typeof step === 'number' ? `[${step}]` : (i ? '.' : '') + printName(step)))
    .join('');
}

function printName(name: string, reserved?: boolean): string {
  const plain = !reserved && /^(?!(not|true|false)$)[a-z_]\w*$/i.test(name);
  return plain ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** RFC 8785: no space, and keys in UTF-16 order. */
function printJson(json: Json): string {
  if (json === null || typeof json !== 'object') {
    return JSON.stringify(json);
  }
  if (Array.isArray(json)) {
    return `[${json.map(printJson).join(',')}]`;
  }
  const members = Object.entries(json).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, value]) => `${JSON.stringify(key)}:${printJson(value)}`).join(',')}}`;
}
