import type { Value } from '../../syntax/ast.js';
import { compareNatively } from '../compare.js';
import { mismatch, spellingOf } from '../literal.js';
import type { FieldTypeRules } from './rules.js';

/** True or false. False sorts first. */
export const booleanRules: FieldTypeRules = {
  storages: [],
  isCollection: false,
  isArrayItem: true,
  isNumber: false,
  isSortable: true,
  isGroupable: true,
  isSearchable: false,
  hasMinAndMax: false,
  readLiteral,
  toCanonical,
  compare: compareNatively,
};

function readLiteral(value: Value): boolean {
  const text = spellingOf(value);
  if (/^(?:true|1)$/i.test(text)) {
    return true;
  }
  if (/^(?:false|0)$/i.test(text)) {
    return false;
  }
  throw mismatch(text, 'true or false');
}

/** SQLite and MySQL store a boolean as 1 or 0. */
function toCanonical(value: unknown): boolean | undefined {
  if (value === true || value === 1) {
    return true;
  }
  if (value === false || value === 0) {
    return false;
  }
  return undefined;
}
