import { allOf, raw, type Sql, sql, value } from '../sql.js';
import type { JsonPlace, JsonSyntax } from './dialect.js';

// Casts are written out, because TypeORM takes `::text` for a parameter when the caller has one named `text`.
export const asText = (expression: Sql): Sql => sql`CAST(${expression} AS text)`;
export const asJson = (json: unknown): Sql => sql`CAST(${value(JSON.stringify(json))} AS jsonb)`;

export function jsonAt({ document, path }: JsonPlace): Sql {
  return path.reduce<Sql>((json, step) => {
    if (typeof step === 'string') return sql`(${json} -> ${asText(value(step))})`;
    // `-> 0` would take a scalar for an array of one.
    return sql`jsonb_path_query_first(${json}, ${value(`strict $[${step}]`)}, '{}', TRUE)`;
  }, document);
}

const whenKind = (json: Sql, kind: string, result: Sql): Sql =>
  sql`CASE WHEN jsonb_typeof(${json}) = ${raw(`'${kind}'`)} THEN ${result} END`;

export const postgresJson: JsonSyntax = {
  root: (column) => sql`CAST(${column} AS jsonb)`,
  exists: (place, kind) =>
    kind ? sql`jsonb_typeof(${jsonAt(place)}) = ${raw(`'${kind}'`)}` : sql`${jsonAt(place)} IS NOT NULL`,
  scalar(place, type) {
    const found = jsonAt(place);
    if (type === 'string') return whenKind(found, 'string', sql`${found} #>> '{}'`);
    if (type === 'integer') return sql`CAST(${found} #>> '{}' AS numeric)`;
    if (type === 'float') return whenKind(found, 'number', sql`CAST(${found} AS float8)`);
    return whenKind(found, 'boolean', sql`CAST(${found} AS boolean)`);
  },
  size(place, kind) {
    const found = jsonAt(place);
    return whenKind(
      found,
      kind,
      kind === 'array' ? sql`jsonb_array_length(${found})` : sql`(SELECT count(*) FROM jsonb_object_keys(${found}))`,
    );
  },
  elements: (place, alias) => ({
    table: sql`jsonb_array_elements(${whenKind(jsonAt(place), 'array', jsonAt(place))}) AS ${alias}(item)`,
    place: { document: sql`${alias}.item`, path: [] },
  }),
  contains(place, op, document) {
    // `<@` alone would find a scalar inside an array.
    if (op === 'within') {
      return allOf([
        postgresJson.exists(place, Array.isArray(document) ? 'array' : 'object'),
        sql`${jsonAt(place)} <@ ${asJson(document)}`,
      ]);
    }
    if (place.path.some((step) => typeof step === 'number')) return sql`${jsonAt(place)} @> ${asJson(document)}`;
    // Asked of the whole column, so that its GIN index serves.
    return sql`${place.document} @> ${asJson(place.path.reduceRight((inner, key) => ({ [key]: inner }), document))}`;
  },
};
