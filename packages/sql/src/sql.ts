// SQL as parts. The `sql` tag takes only parts, so a string cannot become SQL text by accident.
import type { TableDefinition } from '@filterspec/core/backend';
import type { TextRange } from './caller/tokens.js';

export type Sql =
  | { readonly kind: 'template'; readonly texts: readonly string[]; readonly parts: readonly Sql[] }
  | { readonly kind: 'list'; readonly separator: string; readonly parts: readonly Sql[] }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'identifier'; readonly name: string }
  | { readonly kind: 'value'; readonly value: string }
  /** The caller's own query in parentheses, or a range of its text. Only its adapter can render it. */
  | { readonly kind: 'source'; readonly range?: TextRange };

export function sql(texts: TemplateStringsArray, ...parts: readonly Sql[]): Sql {
  return { kind: 'template', texts, parts };
}

/** Text that the server wrote. */
export function raw(text: string): Sql {
  return { kind: 'text', text };
}

export function identifier(name: string): Sql {
  return { kind: 'identifier', name };
}

/** Text that a user may have written. */
export function value(text: string): Sql {
  return { kind: 'value', value: text };
}

export const SOURCE: Sql = { kind: 'source' };
export const EMPTY: Sql = raw('');
export const ALWAYS: Sql = raw('1 = 1');
export const NEVER: Sql = raw('1 = 0');

/** Numbers are written into the statement, because drivers round or mistype them as parameters. */
export function numeral(number: number | bigint | string): Sql {
  const text = String(number);
  if (!Number.isFinite(number) && !/^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/.test(text)) {
    throw new TypeError(`"${text}" is not a numeral.`);
  }
  return raw(text);
}

/** A date or time that this package formatted. */
export function timeText(text: string): Sql {
  if (!/^[\d :.+TZ-]+$/.test(text)) {
    throw new TypeError(`"${text}" is not a time.`);
  }
  return raw(`'${text}'`);
}

export function list(parts: readonly Sql[], separator = ', '): Sql {
  return { kind: 'list', separator, parts };
}

/** Engines limit the depth of an expression, and a flat chain is as deep as it is long. */
const LONGEST_CHAIN = 16;

function chain(parts: readonly Sql[], separator: string): Sql {
  if (parts.length === 1) {
    return parts[0] as Sql;
  }
  if (parts.length <= LONGEST_CHAIN) {
    return sql`(${list(parts, separator)})`;
  }
  const middle = parts.length >> 1;
  return sql`(${chain(parts.slice(0, middle), separator)}${raw(separator)}${chain(parts.slice(middle), separator)})`;
}

export function allOf(parts: readonly Sql[]): Sql {
  const tests = parts.includes(ALWAYS) ? parts.filter((part) => part !== ALWAYS) : parts;
  return tests.length === 0 ? ALWAYS : chain(tests, ' AND ');
}

export function anyOf(parts: readonly Sql[]): Sql {
  const tests = parts.includes(NEVER) ? parts.filter((part) => part !== NEVER) : parts;
  return tests.length === 0 ? NEVER : chain(tests, ' OR ');
}

/** The same condition, in a form that no planner looks into. */
export function opaque(condition: Sql): Sql {
  return sql`CASE WHEN ${condition} THEN 1 ELSE 0 END = 1`;
}

export function whereClause(condition: Sql): Sql {
  return condition === ALWAYS ? EMPTY : sql` WHERE ${condition}`;
}

const SYMBOLS = { eq: raw('='), lt: raw('<'), le: raw('<='), gt: raw('>'), ge: raw('>=') };

export function compared(left: Sql, op: keyof typeof SYMBOLS, right: Sql): Sql {
  return sql`${left} ${SYMBOLS[op]} ${right}`;
}

export function isAmong(left: Sql, values: readonly Sql[]): Sql {
  if (values.length === 0) {
    return NEVER;
  }
  return values.length === 1
    ? sql`${left} = ${values[0] as Sql}`
    : sql`${left} IN (${list(values)})`;
}

export function usesSource(statement: Sql): boolean {
  return statement.kind === 'source' || ('parts' in statement && statement.parts.some(usesSource));
}

export function tableName({ schema, table }: TableDefinition): Sql {
  return schema === undefined ? identifier(table) : sql`${identifier(schema)}.${identifier(table)}`;
}
