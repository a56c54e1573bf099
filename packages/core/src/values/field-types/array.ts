import type { Json } from '../../syntax/ast.js';
import { compareNatively } from '../compare.js';
import { refuseCollectionLiteral } from '../literal.js';
import { type Cell, toWire, tryCanonical } from '../stored.js';
import type { ValueType } from '../types.js';
import type { FieldTypeRules } from './rules.js';

/** A list of scalars or nulls. Each follows the rules of the field's `items`. */
export const arrayRules: FieldTypeRules = {
  storages: ['json'],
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

function itemsToCanonical(value: unknown, type: ValueType): Cell | undefined {
  if (!Array.isArray(value)) {
    return undefined;
  }
  const items = value.map((item) => tryCanonical(type.items as ValueType, item));
  return items.includes(undefined) ? undefined : (items as Cell);
}

function itemsToWire(cell: Cell, type: ValueType): Json {
  if (Array.isArray(cell)) {
    return cell.map((item) => toWire(type.items as ValueType, item));
  }
  return cell as Json;
}
