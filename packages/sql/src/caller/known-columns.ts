import type { Resource } from '@filterspec/core';

/** The columns of its own table that a resource names: in fields, in their SQL, and in relations. */
export function knownColumnsOf({ fields, definition }: Resource): string[] {
  const columns: string[] = [];
  for (const { column, sql } of fields.values()) {
    if (sql === undefined) {
      columns.push(column);
    } else {
      const templates = typeof sql === 'string' ? sql : Object.values(sql).join(' ');
      columns.push(
        ...Array.from(templates.matchAll(/\{([^{}]+)\}/g), ([, name]) => name as string),
      );
    }
  }
  for (const relation of Object.values(definition.relations ?? {})) {
    columns.push(...Object.keys('on' in relation ? relation.on : relation.through.from));
  }
  return columns;
}
