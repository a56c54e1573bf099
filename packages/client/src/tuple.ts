import type { Path, TupleNode } from '@filterspec/core';
import { OPERAND } from './field-proxy.js';
import type { TupleMember, Untyped, Using } from './types/fields.js';
import type { IsAny } from './types/members.js';
import { refuse, toValues } from './value.js';

/** One value for each of the tuple's fields, in order. */
type Row<Members> = {
  readonly [I in keyof Members]: Members[I] extends TupleMember<infer Value> ? Value : never;
};

/** The names of the resource that a field came from. An untyped field asks for none. */
type NamesIn<Member> =
  IsAny<Member> extends true
    ? never
    : Member extends TupleMember<unknown, infer Names>
      ? Names
      : never;

/** The conditions on several fields at once. */
export type Tuple<Members extends readonly TupleMember[]> = {
  /** Holds if the fields equal one of the rows, value by value. No row matches an empty list. */
  readonly in: (rows: readonly Row<Members>[]) => Using<NamesIn<Members[number]>>;
  /** Holds if the fields equal none of the rows. */
  readonly notIn: (rows: readonly Row<Members>[]) => Using<NamesIn<Members[number]>>;
};

/**
 * Compares several fields at once: `tuple(t.country, t.city).in([['France', 'Paris']])`.
 *
 * @throws `TypeError` for an argument that is not a field of a callback's row.
 */
export function tuple<Members extends readonly [TupleMember, TupleMember, ...TupleMember[]]>(
  ...members: Members
): Tuple<Members> {
  const fields = members.map(pathOf);
  const among = (rows: readonly unknown[]): TupleNode => ({
    op: 'tuple_in',
    fields,
    rows: rows.map(toValues),
  });
  return { in: among, notIn: (rows) => ({ ...among(rows), not: true }) };
}

function pathOf(member: Untyped): Path {
  return member[OPERAND] ?? refuse(member, 'a field');
}
