import type { Json } from '../../syntax/ast.js';
import { compareNatively } from '../compare.js';
import { toDecimal } from '../decimal.js';
import { refuseCollectionLiteral } from '../literal.js';
import { type Cell, toWire, tryCanonical } from '../stored.js';
import { DATE_LENGTH } from '../time.js';
import type { FieldType, ValueType } from '../types.js';
import type { FieldTypeRules } from './rules.js';

/** A list of scalars or nulls. Each follows the rules of the field's `items`. */
export const arrayRules: FieldTypeRules = {
  storages: ['json', 'json-text', 'csv', 'cast'],
  isCollection: true,
  isArrayItem: false,
  isNumber: false,
  isSortable: false,
  isGroupable: false,
  isSearchable: false,
  hasMinAndMax: false,
  readLiteral: refuseCollectionLiteral,
  toCanonical: itemsToCanonical,
  toWire: itemsToWire,
  compare: compareNatively,
};

const SHORTEST_NUMERAL = /^(?:0|-?[1-9]\d{0,18})$/;

function isInteger(item: unknown): boolean {
  const digits = typeof item === 'number' ? toDecimal(String(item)) : item;
  if (typeof digits === 'object' || !SHORTEST_NUMERAL.test(String(digits))) {
    return false;
  }
  const integer = BigInt(String(digits));
  return BigInt.asIntN(64, integer) === integer;
}

function isString(item: unknown): item is string {
  return typeof item === 'string';
}

/** What an element of each type must be. A scalar field takes more, such as 1 for true. */
const IS_ITEM: Readonly<Partial<Record<FieldType, (item: unknown, type: ValueType) => boolean>>> = {
  string: isString,
  integer: isInteger,
  float: (item) => typeof item === 'number',
  boolean: (item) => typeof item === 'boolean',
  date: (item) =>
    isString(item) ? item.length <= DATE_LENGTH : item instanceof Date || isInfinity(item),
  uuid: (item) => isString(item) || item instanceof Uint8Array,
  enum(item, { members }) {
    const [first] = members?.values() ?? [];
    return typeof first === 'number' ? isInteger(item) : isString(item);
  },
};

/** The `pg` driver gives an infinite date as a number. */
function isInfinity(item: unknown): boolean {
  return item === Number.POSITIVE_INFINITY || item === Number.NEGATIVE_INFINITY;
}

/** An element that is not of the field's `items` reads as null. */
function itemsToCanonical(value: unknown, type: ValueType): Cell | undefined {
  const array = type.storage === 'csv' && isString(value) ? splitList(value) : value;
  if (!Array.isArray(array)) {
    return undefined;
  }
  const items = type.items as ValueType;
  const cells = array.map((item) => {
    const isItem = IS_ITEM[items.type]?.(item, items) ?? true;
    return isItem ? (tryCanonical(items, item) ?? null) : null;
  });
  return cells as Cell;
}

function splitList(text: string): string[] {
  return text === '' ? [] : text.split(',');
}

function itemsToWire(cell: Cell, type: ValueType): Json {
  if (Array.isArray(cell)) {
    return cell.map((item) => toWire(type.items as ValueType, item));
  }
  return cell as Json;
}
