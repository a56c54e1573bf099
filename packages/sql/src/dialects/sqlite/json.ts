import type { JsonKind } from '@filterspec/core/backend';
import { raw, type Sql, sql, value } from '../../sql.js';
import { printJsonPath } from '../common/json-path.js';
import type { JsonPlace, JsonSyntax } from '../jobs/json.js';

const TYPE_NAMES: Readonly<Record<JsonKind, Sql>> = {
  null: raw("'null'"),
  boolean: raw("'true', 'false'"),
  number: raw("'integer', 'real'"),
  string: raw("'text'"),
  array: raw("'array'"),
  object: raw("'object'"),
};

/** What is at a place: the name of its JSON type, and its value in SQL. */
interface Found {
  readonly type: Sql;
  readonly content: Sql;
}

/** A quote inside a key is spelt `\u0022`, since older versions end the key at `\"`. */
function quoteKey(key: string): string {
  return JSON.stringify(key).replace(/\\./g, (pair) => (pair === '\\"' ? '\\u0022' : pair));
}

function lookUp({ document, path, element }: JsonPlace): Found {
  if (element !== undefined && path.length === 0) {
    // A row of json_each has both already.
    return { type: sql`${element}.type`, content: sql`${element}.value` };
  }
  const steps = value(printJsonPath(path, quoteKey));
  return {
    type: sql`json_type(${document}, ${steps})`,
    content: sql`json_extract(${document}, ${steps})`,
  };
}

function isKind({ type }: Found, kind: JsonKind): Sql {
  return sql`${type} IN (${TYPE_NAMES[kind]})`;
}

function whenKind(found: Found, kind: JsonKind, result: Sql = found.content): Sql {
  return sql`CASE WHEN ${isKind(found, kind)} THEN ${result} END`;
}

/** JSON on SQLite, which stores it as text. */
export const json: JsonSyntax = {
  // Malformed JSON would fail the whole statement.
  root: (column) => sql`CASE WHEN json_valid(${column}) THEN ${column} END`,

  exists(place, kind) {
    const found = lookUp(place);
    if (kind === undefined) {
      return sql`${found.type} IS NOT NULL`;
    }
    return isKind(found, kind);
  },

  scalar(place, type) {
    const found = lookUp(place);
    switch (type) {
      case 'integer':
        return sql`CAST(${found.content} AS INTEGER)`;
      case 'float':
        return whenKind(found, 'number', sql`CAST(${found.content} AS REAL)`);
      case 'string':
      case 'boolean':
        return whenKind(found, type);
    }
  },

  size(place, kind) {
    const found = lookUp(place);
    if (kind === 'array') {
      return whenKind(found, kind, sql`json_array_length(${found.content})`);
    }
    return whenKind(found, kind, sql`(SELECT count(*) FROM json_each(${found.content}))`);
  },

  elements(place, alias) {
    // The value of a string element is its bare text, which is no JSON to look into.
    const document = sql`CASE WHEN ${alias}.type IN ('array', 'object') THEN ${alias}.value END`;
    return {
      table: sql`json_each(${whenKind(lookUp(place), 'array')}) AS ${alias}`,
      place: { document, path: [], element: alias },
    };
  },
};
