// MariaDB sorts an ENUM or a SET in the order of its labels. A cursor can follow that only if it
// knows them, so where the field does not list them, the catalog is asked.
import type { Field, Resource, ValueType } from '@filterspec/core';
import { type Plan, type SortKey, STRING, type Subject } from '@filterspec/core/backend';
import { Statement } from '../lower/scope.js';
import { fetchCells } from './fetch-cells.js';
import type { Session } from './session.js';

/** The plan, with the labels of such columns in the types of its sort keys. */
export async function withSortedLabels(session: Session, plan: Plan): Promise<Plan> {
  // A page is also found up to a bound, if its order has a related value first or a uuid later.
  const [lead, ...others] = plan.order;
  const hasBound =
    lead?.subject.kind === 'related' || others.some(({ subject }) => subject.type.type === 'uuid');
  if (plan.cursor === undefined && !hasBound) {
    return plan;
  }
  const order: SortKey[] = [];
  for (const key of plan.order) {
    order.push(await withLabels(session, plan, key));
  }
  return { ...plan, order };
}

async function withLabels(session: Session, plan: Plan, key: SortKey): Promise<SortKey> {
  const { labelledTypes } = session.dialect;
  if (labelledTypes === undefined || !mayHaveLabels(key.subject.type)) {
    return key;
  }
  const column = columnOfSubject(plan, plan.resource, key.subject);
  if (column === undefined) {
    return key;
  }
  const declared = { sql: labelledTypes.typeName, type: STRING };
  const rest = labelledTypes.findColumn(column.resource, column.field.column);
  const [cells] = await fetchCells(session, new Statement(session), [declared], rest);
  const found = labelledTypes.parse(String(cells?.[0]));
  if (found === undefined) {
    return key;
  }
  return {
    ...key,
    subject: { ...key.subject, type: { ...key.subject.type, ...found } } as Subject,
  };
}

/** An ENUM or a SET has no length. */
function mayHaveLabels({ type, collation, storage, length }: ValueType): boolean {
  const isCollated = type === 'string' && collation === 'database';
  return isCollated && storage === undefined && length === undefined;
}

/** The column that a sort key gives unchanged, if it is one. */
function columnOfSubject(
  plan: Plan,
  resource: Resource,
  subject: Subject,
): { resource: Resource; field: Field } | undefined {
  switch (subject.kind) {
    case 'field':
      return subject.type.sql === undefined ? { resource, field: subject.type } : undefined;
    case 'related':
      return columnOfSubject(plan, subject.hop.join.target, subject.of);
    case 'column': {
      const grouped = plan.grouping?.keys[subject.index]?.subject;
      return grouped && columnOfSubject(plan, resource, grouped);
    }
    default:
      return undefined;
  }
}
