import type { DialectName, SqlTemplate } from '@filterspec/core';
import { list, raw, type Sql, sql } from '../sql.js';

export function templateFor(template: SqlTemplate | undefined, dialect: DialectName): string | undefined {
  return typeof template === 'object' ? template[dialect] : template;
}

/** Fills the `{name}` placeholders of SQL that the server wrote. */
export function fillTemplate(template: string, placeholder: (name: string) => Sql): Sql {
  const parts = template.split(/(\{\{|\}\}|\{[^{}]+\})/).map((token, i) => {
    if (i % 2 === 0) return raw(token);
    return token === '{{' || token === '}}' ? raw(token.charAt(0)) : placeholder(token.slice(1, -1));
  });
  return sql`(${list(parts, '')})`;
}
