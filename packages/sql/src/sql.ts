// SQL as parts. The `sql` tag takes only parts, so a string cannot become SQL text by accident.
import type { TableDefinition } from '@filterspec/core/backend';
import type { TextRange } from './caller/tokens.js';

/** A statement, or a part of one, that is not yet text. `render` turns it into text. */
export type Sql =
  | { readonly kind: 'template'; readonly texts: readonly string[]; readonly parts: readonly Sql[] }
  | { readonly kind: 'list'; readonly separator: string; readonly parts: readonly Sql[] }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'identifier'; readonly name: string }
  | { readonly kind: 'value'; readonly value: string }
  /**
   * The caller's own query in parentheses, or a range of its text. Only its adapter can render it.
   */
  | { readonly kind: 'source'; readonly range?: TextRange };

/** Joins parts with the SQL text around them, as in sql`${column} IS NULL`. */
export function sql(texts: TemplateStringsArray, ...parts: readonly Sql[]): Sql {
  return { kind: 'template', texts, parts };
}

/** Text that the server wrote. */
export function raw(text: string): Sql {
  return { kind: 'text', text };
}

/** The name of a table, a column or an alias. It is quoted when it is rendered. */
export function identifier(name: string): Sql {
  return { kind: 'identifier', name };
}

/** Text that a user may have written. */
export function value(text: string): Sql {
  return { kind: 'value', value: text };
}

/** The caller's query in parentheses. */
export const SOURCE: Sql = { kind: 'source' };
/** No text, for a clause that is left out. */
export const EMPTY: Sql = raw('');
/** The condition that every row passes. `allOf` and `whereClause` leave it out. */
export const ALWAYS: Sql = raw('1 = 1');
/** The condition that no row passes. `anyOf` leaves it out. */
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

/** The parts with a separator between them. */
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
  const middle = Math.floor(parts.length / 2);
  const firstHalf = chain(parts.slice(0, middle), separator);
  const secondHalf = chain(parts.slice(middle), separator);
  return sql`(${firstHalf}${raw(separator)}${secondHalf})`;
}

/**
 * The conditions joined by AND, in parentheses if there are several. With none, every row passes.
 */
export function allOf(parts: readonly Sql[]): Sql {
  const tests = parts.filter((part) => part !== ALWAYS);
  if (tests.length === 0) {
    return ALWAYS;
  }
  return chain(tests, ' AND ');
}

/** The conditions joined by OR, in parentheses if there are several. With none, no row passes. */
export function anyOf(parts: readonly Sql[]): Sql {
  const tests = parts.filter((part) => part !== NEVER);
  if (tests.length === 0) {
    return NEVER;
  }
  return chain(tests, ' OR ');
}

/** The same condition, in a form that no planner looks into. */
export function opaque(condition: Sql): Sql {
  return sql`CASE WHEN ${condition} THEN 1 ELSE 0 END = 1`;
}

/** ` WHERE …` with its leading space, or nothing if every row passes. */
export function whereClause(condition: Sql): Sql {
  return condition === ALWAYS ? EMPTY : sql` WHERE ${condition}`;
}

const SYMBOLS = { eq: raw('='), lt: raw('<'), le: raw('<='), gt: raw('>'), ge: raw('>=') };

/** `left = right`, `left < right` and so on. */
export function compared(left: Sql, op: keyof typeof SYMBOLS, right: Sql): Sql {
  return sql`${left} ${SYMBOLS[op]} ${right}`;
}

/** `left IN (…)`. With no values, which SQL does not allow there, no row passes. */
export function isAmong(left: Sql, values: readonly Sql[]): Sql {
  if (values.length === 0) {
    return NEVER;
  }
  if (values.length === 1) {
    return sql`${left} = ${values[0] as Sql}`;
  }
  return sql`${left} IN (${list(values)})`;
}

/** Whether the caller's query stands anywhere in a statement. */
export function usesSource(statement: Sql): boolean {
  return statement.kind === 'source' || ('parts' in statement && statement.parts.some(usesSource));
}

/** Whether two parts were built in the same way from the same names and texts. */
export function isSameSql(a: Sql, b: Sql): boolean {
  switch (a.kind) {
    case 'template':
      return b.kind === a.kind && a.texts === b.texts && areSameParts(a.parts, b.parts);
    case 'list':
      return b.kind === a.kind && a.separator === b.separator && areSameParts(a.parts, b.parts);
    case 'text':
      return b.kind === a.kind && a.text === b.text;
    case 'identifier':
      return b.kind === a.kind && a.name === b.name;
    case 'value':
      return b.kind === a.kind && a.value === b.value;
    case 'source':
      return a === b;
  }
}

function areSameParts(a: readonly Sql[], b: readonly Sql[]): boolean {
  return a.length === b.length && a.every((part, index) => isSameSql(part, b[index] as Sql));
}

/** The SQL text of a statement, piece by piece, without its names, values and source. */
export function textsOf(statement: Sql): string[] {
  switch (statement.kind) {
    case 'text':
      return [statement.text];
    case 'template':
      return [...statement.texts, ...statement.parts.flatMap(textsOf)];
    case 'list':
      return statement.parts.flatMap(textsOf);
    default:
      return [];
  }
}

/** A table's name, after its schema if it has one. */
export function tableName({ schema, table }: TableDefinition): Sql {
  if (schema === undefined) {
    return identifier(table);
  }
  return sql`${identifier(schema)}.${identifier(table)}`;
}
