import type { Path, TupleNode } from '@filterspec/core';
import { OPERAND } from './field-proxy.js';
import type { TupleMember, Untyped, Using } from './types/fields.js';
import { refuse, toValues } from './value.js';

type Row<Members> = {
  readonly [I in keyof Members]: Members[I] extends TupleMember<infer Value> ? Value : never;
};

type NamesIn<Member> = 0 extends 1 & Member
  ? never
  : Member extends TupleMember<unknown, infer Names>
    ? Names
    : never;

export type Tuple<Members extends readonly TupleMember[]> = {
  readonly [Method in 'in' | 'notIn']: (
    rows: readonly Row<Members>[],
  ) => Using<NamesIn<Members[number]>>;
};

/** Compares several fields at once: `tuple(t.country, t.city).in([['France', 'Paris']])`. */
export function tuple<Members extends readonly [TupleMember, TupleMember, ...TupleMember[]]>(
  ...members: Members
): Tuple<Members> {
  const fields: Path[] = members.map(
    (member: Untyped) => member[OPERAND] ?? refuse(member, 'a field'),
  );
  const among = (rows: readonly unknown[]): TupleNode => ({
    op: 'tuple_in',
    fields,
    rows: rows.map(toValues),
  });
  return { in: among, notIn: (rows) => ({ ...among(rows), not: true }) };
}
