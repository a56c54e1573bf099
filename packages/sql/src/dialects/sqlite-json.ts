import type { JsonKind } from '@filterspec/core/backend';
import { raw, type Sql, sql, value } from '../sql.js';
import type { JsonPlace, JsonSyntax } from './dialect.js';

const TYPE_NAMES: Readonly<Record<JsonKind, Sql>> = {
  null: raw("'null'"),
  boolean: raw("'true', 'false'"),
  number: raw("'integer', 'real'"),
  string: raw("'text'"),
  array: raw("'array'"),
  object: raw("'object'"),
};

/** The type and the SQL value at a place. A row of json_each has both already. */
function lookUp({ document, path, element }: JsonPlace): { type: Sql; found: Sql } {
  if (element !== undefined && path.length === 0) {
    return { type: sql`${element}.type`, found: sql`${element}.value` };
  }
  const quoted = (key: string): string =>
    JSON.stringify(key).replace(/\\./g, (pair) => (pair === '\\"' ? '\\u0022' : pair));
  const steps = value(
    `$${path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${quoted(step)}`)).join('')}`,
  );
  return {
    type: sql`json_type(${document}, ${steps})`,
    found: sql`json_extract(${document}, ${steps})`,
  };
}

function whenKind(
  place: JsonPlace,
  kind: JsonKind,
  result: (found: Sql) => Sql = (found) => found,
): Sql {
  const { type, found } = lookUp(place);
  return sql`CASE WHEN ${type} IN (${TYPE_NAMES[kind]}) THEN ${result(found)} END`;
}

export const sqliteJson: JsonSyntax = {
  // Malformed JSON would fail the whole statement.
  root: (column) => sql`CASE WHEN json_valid(${column}) THEN ${column} END`,
  exists: (place, kind) =>
    kind
      ? sql`${lookUp(place).type} IN (${TYPE_NAMES[kind]})`
      : sql`${lookUp(place).type} IS NOT NULL`,
  scalar(place, type) {
    if (type === 'integer') {
      return sql`CAST(${lookUp(place).found} AS INTEGER)`;
    }
    return type === 'float'
      ? whenKind(place, 'number', (found) => sql`CAST(${found} AS REAL)`)
      : whenKind(place, type);
  },
  size: (place, kind) =>
    whenKind(place, kind, (found) =>
      kind === 'array'
        ? sql`json_array_length(${found})`
        : sql`(SELECT count(*) FROM json_each(${found}))`,
    ),
  elements: (place, alias) => ({
    table: sql`json_each(${whenKind(place, 'array')}) AS ${alias}`,
    place: {
      document: sql`CASE WHEN ${alias}.type IN ('array', 'object') THEN ${alias}.value END`,
      path: [],
      element: alias,
    },
  }),
};
