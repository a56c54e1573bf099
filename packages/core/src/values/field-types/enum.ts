import { invalidValue, quote } from '../../errors.js';
import { nearest } from '../../suggest.js';
import type { Value } from '../../syntax/ast.js';
import { compareText } from '../compare.js';
import { readText } from '../literal.js';
import type { Scalar, ValueType } from '../types.js';
import type { FieldTypeRules } from './rules.js';

const MAX_SUGGESTIONS = 10;

/** One of a field's `values`. Its canonical form is the API name, whatever the column stores. */
export const enumRules: FieldTypeRules = {
  storages: ['enum', 'cast'],
  isCollection: false,
  isArrayItem: true,
  isNumber: false,
  isSortable: true,
  isGroupable: true,
  isSearchable: true,
  hasMinAndMax: false,
  readLiteral,
  toCanonical,
  fromCursor,
  compare: compareText,
};

type Members = NonNullable<ValueType['members']>;

const DECLARED_RULES = new WeakMap<Members, FieldTypeRules>();

/** The rules of an enum with `order: 'declared'`, which sorts as its members are listed. */
export function declaredEnumRules(members: Members): FieldTypeRules {
  let rules = DECLARED_RULES.get(members);
  if (rules === undefined) {
    const ranks = new Map([...members.keys()].map((name, rank) => [name, rank]));
    const rankOf = (name: Scalar): number => ranks.get(name as string) as number;
    rules = {
      ...enumRules,
      hasMinAndMax: true,
      orderName: 'declared enum',
      compare: (a, b) => rankOf(a) - rankOf(b),
    };
    DECLARED_RULES.set(members, rules);
  }
  return rules;
}

function readLiteral(value: Value, { members }: ValueType): string {
  const name = readText(value);
  if (members?.has(name)) {
    return name;
  }
  const names = [...(members?.keys() ?? [])];
  const close = nearest(name, names);
  const suggestions = close.length > 0 ? close : names.slice(0, MAX_SUGGESTIONS);
  throw invalidValue(`${quote(name)} is not one of this field's values.`, suggestions);
}

function toCanonical(value: unknown, { members }: ValueType): string | undefined {
  // Most enums store the names themselves, which needs no search.
  if (members?.get(value as string) === value) {
    return value as string;
  }
  for (const [name, stored] of members ?? []) {
    if (String(stored) === String(value)) {
      return name;
    }
  }
  return undefined;
}

/** A cursor holds the API name, where `toCanonical` expects the stored value. */
function fromCursor(value: unknown, { members }: ValueType): string | undefined {
  const name = value as string;
  return members?.has(name) ? name : undefined;
}
