import type { Path } from '@filterspec/core';
import type { JsonKind } from '@filterspec/core/backend';
import { list, raw, type Sql, sql, value } from '../../sql.js';
import { printJsonPath } from '../common/json-path.js';
import type { JsonPlace, JsonSyntax } from '../jobs/json.js';

const TYPE_NAMES: Readonly<Record<JsonKind, Sql>> = {
  null: raw("'NULL'"),
  boolean: raw("'BOOLEAN'"),
  number: raw("'INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL'"),
  string: raw("'STRING'"),
  array: raw("'ARRAY'"),
  object: raw("'OBJECT'"),
};

const BEYOND_ASCII = /[\u0080-\uffff]/g;

function isKind(found: Sql, kind: JsonKind): Sql {
  return sql`JSON_TYPE(${found}) IN (${TYPE_NAMES[kind]})`;
}

function whenKind(found: Sql, kind: JsonKind, result: Sql): Sql {
  return sql`CASE WHEN ${isKind(found, kind)} THEN ${result} END`;
}

function hexOfUnit(unit: string): string {
  return unit.charCodeAt(0).toString(16).padStart(4, '0');
}

/**
 * MariaDB compares keys as they are stored, so `$."é"` misses a key that was written `"\u00e9"`.
 * A path is therefore also tried as the common JSON writers escape it.
 */
function spellingsOf(path: Path): string[] {
  const asJavaScript = printJsonPath(path, (key) => JSON.stringify(key));
  const asPython = asJavaScript.replace(BEYOND_ASCII, (unit) => `\\u${hexOfUnit(unit)}`);
  const asPhp = asPython.replaceAll('/', '\\/');
  const asDotNet = asJavaScript.replace(
    BEYOND_ASCII,
    (unit) => `\\u${hexOfUnit(unit).toUpperCase()}`,
  );
  return [...new Set([asJavaScript, asPython, asPhp, asDotNet])];
}

function extract(document: Sql, path: Path): Sql {
  if (path.length === 0) {
    return document;
  }
  const tries = spellingsOf(path).map(
    (spelling) => sql`JSON_EXTRACT(${document}, ${value(spelling)})`,
  );
  if (tries.length === 1) {
    return tries[0] as Sql;
  }
  return sql`COALESCE(${list(tries)})`;
}

function jsonAt({ document, path }: JsonPlace): Sql {
  // `[0]` of the number 5 gives 5, so whatever has that step must be seen to be an array.
  const arrayTests: Sql[] = [];
  for (const [index, step] of path.entries()) {
    if (step === 0) {
      arrayTests.push(isKind(extract(document, path.slice(0, index)), 'array'));
    }
  }
  const found = extract(document, path);
  if (arrayTests.length === 0) {
    return found;
  }
  return sql`CASE WHEN ${list(arrayTests, ' AND ')} THEN ${found} END`;
}

/** There is no `contains`: JSON_CONTAINS finds 1 in `[[1]]`, and misses `"\u00e9"` for `"é"`. */
export const json: JsonSyntax = {
  root: (column) => sql`CASE WHEN JSON_VALID(${column}) THEN ${column} END`,

  exists(place, kind) {
    if (kind === undefined) {
      return sql`JSON_TYPE(${jsonAt(place)}) IS NOT NULL`;
    }
    return isKind(jsonAt(place), kind);
  },

  scalar(place, type) {
    const found = jsonAt(place);
    const text = sql`JSON_UNQUOTE(${found})`;
    switch (type) {
      case 'string':
        return whenKind(found, 'string', sql`JSON_VALUE(${found}, ${value('$')})`);
      case 'integer':
        return sql`CAST(NULLIF(${text}, 'null') AS SIGNED)`;
      case 'float':
        return whenKind(found, 'number', sql`${text} + 0e0`);
      case 'boolean':
        return whenKind(found, 'boolean', sql`${text} = 'true'`);
    }
  },

  size(place, kind) {
    const found = jsonAt(place);
    return whenKind(found, kind, sql`JSON_LENGTH(${found})`);
  },

  elements(place, alias) {
    const found = jsonAt(place);
    const array = whenKind(found, 'array', found);
    return {
      table: sql`JSON_TABLE(${array}, '$[*]' COLUMNS (item JSON PATH '$')) AS ${alias}`,
      place: { document: sql`${alias}.item`, path: [] },
    };
  },
};
