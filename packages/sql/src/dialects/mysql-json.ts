import type { Path } from '@filterspec/core';
import type { JsonKind } from '@filterspec/core/backend';
import { list, raw, type Sql, sql, value } from '../sql.js';
import type { JsonPlace, JsonSyntax } from './dialect.js';

const TYPE_NAMES: Readonly<Record<JsonKind, Sql>> = {
  null: raw("'NULL'"),
  boolean: raw("'BOOLEAN'"),
  number: raw("'INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL'"),
  string: raw("'STRING'"),
  array: raw("'ARRAY'"),
  object: raw("'OBJECT'"),
};

const isKind = (json: Sql, kind: JsonKind): Sql => sql`JSON_TYPE(${json}) IN (${TYPE_NAMES[kind]})`;

/** MariaDB compares keys as they are stored, so a key is also tried as Python, PHP and .NET escape it. */
function spellings(path: Path): string[] {
  const plain = `$${path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${JSON.stringify(step)}`)).join('')}`;
  const escaped = (hex: (digits: string) => string): string =>
    plain.replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${hex(unit.charCodeAt(0).toString(16).padStart(4, '0'))}`,
    );
  const lower = escaped((digits) => digits);
  return [
    ...new Set([
      plain,
      lower,
      lower.replaceAll('/', '\\/'),
      escaped((digits) => digits.toUpperCase()),
    ]),
  ];
}

function extract(document: Sql, path: Path): Sql {
  if (path.length === 0) {
    return document;
  }
  const tries = spellings(path).map(
    (spelling) => sql`JSON_EXTRACT(${document}, ${value(spelling)})`,
  );
  return tries.length === 1 ? (tries[0] as Sql) : sql`COALESCE(${list(tries)})`;
}

function jsonAt({ document, path }: JsonPlace): Sql {
  // `[0]` would take anything for an array of one.
  const arrays = path.flatMap((step, i) =>
    step === 0 ? [isKind(extract(document, path.slice(0, i)), 'array')] : [],
  );
  const found = extract(document, path);
  return arrays.length === 0 ? found : sql`CASE WHEN ${list(arrays, ' AND ')} THEN ${found} END`;
}

const whenKind = (json: Sql, kind: JsonKind, result: Sql): Sql =>
  sql`CASE WHEN ${isKind(json, kind)} THEN ${result} END`;

export const mysqlJson: JsonSyntax = {
  root: (column) => sql`CASE WHEN JSON_VALID(${column}) THEN ${column} END`,
  exists: (place, kind) =>
    kind ? isKind(jsonAt(place), kind) : sql`JSON_TYPE(${jsonAt(place)}) IS NOT NULL`,
  scalar(place, type) {
    const found = jsonAt(place);
    const text = sql`JSON_UNQUOTE(${found})`;
    if (type === 'string') {
      return whenKind(found, 'string', sql`JSON_VALUE(${found}, ${value('$')})`);
    }
    if (type === 'integer') {
      return sql`CAST(NULLIF(${text}, 'null') AS SIGNED)`;
    }
    return type === 'float'
      ? whenKind(found, 'number', sql`${text} + 0e0`)
      : whenKind(found, 'boolean', sql`${text} = 'true'`);
  },
  size: (place, kind) => whenKind(jsonAt(place), kind, sql`JSON_LENGTH(${jsonAt(place)})`),
  elements: (place, alias) => ({
    table: sql`JSON_TABLE(${whenKind(jsonAt(place), 'array', jsonAt(place))}, '$[*]' COLUMNS (item JSON PATH '$')) AS ${alias}`,
    place: { document: sql`${alias}.item`, path: [] },
  }),
};
