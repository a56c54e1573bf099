// Works out which fields a relation joins on. Its definition gives only the names of columns.
import { rulesOf } from '../values/field-types/index.js';
import type {
  JoinColumns,
  RelationDefinition,
  SqlTemplate,
  TableDefinition,
} from './definition.js';
import type { Field } from './field.js';
import type { Join, JoinPair } from './relation.js';
import type { Resource } from './resource.js';

/** One side of a join. A link table is undefined, since it is no resource and has no fields. */
type Side = Resource | undefined;

const LINK_TABLE: Side = undefined;

/** Joins `owner` to `target`. Throws a `TypeError` whose message starts with `label`. */
export function resolveJoin(
  label: string,
  definition: RelationDefinition,
  owner: Resource,
  target: Resource,
): Join {
  const table: TableDefinition = {
    table: target.table,
    schema: target.schema,
    baseQuery: definition.baseQuery ?? target.baseQuery,
  };
  const foreignKey = holderOfForeignKey(definition);
  if ('on' in definition) {
    const on = resolvePairs(label, definition.on, owner, target);
    return { target, table, on, isByKey: coversKey(on, target), link: undefined, foreignKey };
  }
  const { through } = definition;
  const link = { table: through, on: resolvePairs(label, through.to, LINK_TABLE, target) };
  const on = resolvePairs(label, through.from, owner, LINK_TABLE);
  return { target, table, on, isByKey: false, link, foreignKey };
}

function holderOfForeignKey(definition: RelationDefinition): Join['foreignKey'] {
  if (!definition.foreignKey) {
    return undefined;
  }
  if ('through' in definition) {
    return 'link';
  }
  return 'many' in definition || definition.foreignKey === 'related' ? 'related' : 'own';
}

function coversKey(on: readonly JoinPair[], target: Resource): boolean {
  // The texts "7" and "07" are two keys, and both join the number 7.
  const exact = on.filter(([left, right]) => right.type !== 'string' || !rulesOf(left).isNumber);
  const joinedColumns = exact.map(([, right]) => right.column);
  const { key } = target;
  return key.length > 0 && key.every((field) => joinedColumns.includes(field.column));
}

function resolvePairs(label: string, columns: JoinColumns, left: Side, right: Side): JoinPair[] {
  if (Object.keys(columns).length === 0) {
    throw new TypeError(`${label} joins on no column.`);
  }
  const pairs: JoinPair[] = [];
  for (const [leftColumn, rightColumn] of Object.entries(columns)) {
    const leftField = fieldOfColumn(left, leftColumn);
    const rightField = fieldOfColumn(right, rightColumn);
    const known = leftField ?? rightField;
    if (known === undefined) {
      throw new TypeError(
        `${label} needs a field, which may be hidden, for "${leftColumn}" or "${rightColumn}".`,
      );
    }
    pairs.push([
      leftField ?? columnLike(known, leftColumn),
      rightField ?? columnLike(known, rightColumn),
    ]);
  }
  return pairs;
}

/**
 * A column that is no field, as a foreign key often is, takes the type of the field that it joins.
 */
function columnLike(field: Field, column: string): Field {
  return { ...field, column, nullable: true, sql: undefined, compute: undefined };
}

/**
 * The field that a name in `on` stands for: the one that holds that column, or else a computed one
 * of that name.
 */
function fieldOfColumn(resource: Side, column: string): Field | undefined {
  if (resource === undefined) {
    return undefined;
  }
  for (const field of resource.fields.values()) {
    if (field.column === column && field.sql === undefined) {
      return asJoined(field);
    }
  }
  const computed = resource.fields.get(column);
  if (computed?.sql === undefined) {
    return undefined;
  }
  // If the field `email` is computed as `lower({email})`, the table has a column `email` too, and
  // the name in `on` means that column.
  if (mentionsColumn(computed.sql, column)) {
    return undefined;
  }
  return asJoined(computed);
}

/** A default collation must not relate more rows, since a guard can test a relation. */
function asJoined(field: Field): Field {
  return field.withoutDefault ?? field;
}

/** Whether the SQL of any dialect has the column as a placeholder or as a bare word. */
function mentionsColumn(template: SqlTemplate, column: string): boolean {
  const texts = typeof template === 'string' ? [template] : Object.values(template);
  return texts.some((text = '') => {
    const words = text.split(/[^\p{L}\p{N}_]+/u);
    return text.includes(`{${column}}`) || words.includes(column);
  });
}
