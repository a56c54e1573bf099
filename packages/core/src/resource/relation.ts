import { checkOptions } from './check-options.js';
import type {
  JoinColumns,
  RelationDefinition,
  ResourceReference,
  SqlTemplate,
  TableDefinition,
} from './definition.js';
import type { Field } from './field.js';
import { isResource, type Resource } from './resource.js';

/** Two columns that a join compares. */
export type JoinPair = readonly [left: Field, right: Field];

export interface Join {
  readonly target: Resource;
  /** The related rows: the target's table, or the relation's own view of it. */
  readonly table: TableDefinition;
  /** From the owner to the target, or to the link table if there is one. */
  readonly on: readonly JoinPair[];
  /** Whether it joins on the target's key, and so reaches one row at most. */
  readonly isByKey: boolean;
  readonly link: { readonly table: TableDefinition; readonly on: readonly JoinPair[] } | undefined;
}

export interface Relation {
  readonly name: string;
  readonly many: boolean;
  readonly hidden: boolean;
  readonly includable: boolean;
  /** Resolved on first use, when the related resource exists. */
  readonly join: () => Join;
}

export function resolveRelation(
  name: string,
  definition: RelationDefinition,
  owner: () => Resource,
): Relation {
  checkOptions(definition, 'one many on through hidden includable baseQuery');
  if (
    'one' in definition === 'many' in definition ||
    'on' in definition === 'through' in definition
  ) {
    throw new TypeError('A relation has "one" or "many", and "on" or "through".');
  }
  if ('through' in definition) {
    checkOptions(definition.through, 'table schema baseQuery from to');
  }
  let join: Join | undefined;
  return {
    name,
    many: 'many' in definition,
    hidden: definition.hidden ?? false,
    includable: definition.includable ?? true,
    join: () => (join ??= resolveJoin(name, definition, owner())),
  };
}

export function resolveReference(reference: ResourceReference): Resource {
  return typeof reference === 'function' ? reference() : reference;
}

function resolveJoin(name: string, definition: RelationDefinition, owner: Resource): Join {
  const target = resolveReference('one' in definition ? definition.one : definition.many);
  const where = `The relation "${name}" of "${owner.table}"`;
  if (!isResource(target)) {
    throw new TypeError(`${where} does not lead to a resource.`);
  }

  const pairs = (
    columns: JoinColumns,
    left: Resource | undefined,
    right: Resource | undefined,
  ): JoinPair[] => {
    if (Object.keys(columns).length === 0) {
      throw new TypeError(`${where} joins on no column.`);
    }
    return Object.entries(columns).map(([leftColumn, rightColumn]) => {
      const [leftField, rightField] = [
        fieldOfColumn(left, leftColumn),
        fieldOfColumn(right, rightColumn),
      ];
      const typed = leftField ?? rightField;
      if (typed === undefined) {
        throw new TypeError(
          `${where} needs a field, which may be hidden, for "${leftColumn}" or "${rightColumn}".`,
        );
      }
      // A column that is no field has the type of the one that it joins.
      const like = (column: string): Field => ({
        ...typed,
        column,
        nullable: true,
        sql: undefined,
        compute: undefined,
      });
      return [leftField ?? like(leftColumn), rightField ?? like(rightColumn)];
    });
  };

  const table = {
    table: target.table,
    schema: target.schema,
    baseQuery: definition.baseQuery ?? target.baseQuery,
  };
  if ('on' in definition) {
    const on = pairs(definition.on, owner, target);
    const isByKey = target.key.every(({ column }) =>
      on.some(([, right]) => right.column === column),
    );
    return { target, table, on, isByKey, link: undefined };
  }
  const { through } = definition;
  const link = { table: through, on: pairs(through.to, undefined, target) };
  return { target, table, on: pairs(through.from, owner, undefined), isByKey: false, link };
}

/** The field that a name in `on` stands for: the one that holds that column, or else a computed one of that name. */
function fieldOfColumn(resource: Resource | undefined, column: string): Field | undefined {
  const fields = [...(resource?.fields.values() ?? [])];
  const stored = fields.find((field) => field.column === column && field.sql === undefined);
  if (stored !== undefined) {
    return stored;
  }
  const computed = resource?.fields.get(column);
  // The field `email`, computed as `lower({email})`, shows that the table has such a column. The name means that.
  return computed?.sql !== undefined && !mentions(computed.sql, column) ? computed : undefined;
}

function mentions(template: SqlTemplate, column: string): boolean {
  const texts = typeof template === 'string' ? [template] : Object.values(template);
  return texts.some(
    (text = '') => text.includes(`{${column}}`) || text.split(/[^\p{L}\p{N}_]+/u).includes(column),
  );
}
