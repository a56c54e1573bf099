import type { DialectName, FieldDefinition, SqlTemplate } from '@filterspec/core';
import { list, raw, type Sql, sql } from '../sql.js';

export function templateFor(
  template: SqlTemplate | undefined,
  dialect: DialectName,
): string | undefined {
  return typeof template === 'object' ? template[dialect] : template;
}

/** Fills the `{name}` placeholders of SQL that the server wrote. */
export function fillTemplate(template: string, placeholder: (name: string) => Sql): Sql {
  const parts = template.split(/(\{\{|\}\}|\{[^{}]+\})/).map((token, i) => {
    if (i % 2 === 0) {
      return raw(token);
    }
    return token === '{{' || token === '}}'
      ? raw(token.charAt(0))
      : placeholder(token.slice(1, -1));
  });
  return sql`(${list(parts, '')})`;
}

/** Words of SQL that give a result for any value of the right type. The functions are those that indexes often have. */
const HARMLESS_WORDS = new Set(
  `and between case coalesce concat concat_ws char_length else end false greatest in is least length lower ltrim not
  null nullif or rtrim then trim true upper when`.split(/\s+/),
);

/** Whether a computed field or a custom operator could fail on some row, as a cast or a division can. */
export function mayFail(
  owner: Pick<FieldDefinition, 'sql' | 'leakproof'>,
  dialect: DialectName,
): boolean {
  const template = templateFor(owner.sql, dialect);
  if (template === undefined || owner.leakproof) {
    return false;
  }
  const withoutValues = template.replace(/\{[^{}]+\}|'[^'\\]*'|\b\d+\b/g, ' ');
  const words = withoutValues
    .split(/\|\||!=|[\s(),=]|(?<![-#<>@])[<>]{1,2}(?![-<>@])/)
    .filter((word) => word !== '');
  return words.some((word) => !HARMLESS_WORDS.has(word.toLowerCase()));
}
