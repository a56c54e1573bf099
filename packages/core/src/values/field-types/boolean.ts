import type { Value } from '../../syntax/ast.js';
import { compareNatively } from '../compare.js';
import { mismatch, spellingOf } from '../literal.js';
import type { FieldTypeRules } from './rules.js';

/** The texts that a row can hold for true. Any number but zero is true as well. */
export const TRUE_TEXTS: readonly string[] = ['1', '1.0', '-1', 't', 'T', 'true', 'True', 'TRUE'];

/** The texts that a row can hold for false. */
export const FALSE_TEXTS: readonly string[] = ['0', '0.0', 'f', 'F', 'false', 'False', 'FALSE'];

/** True or false. False sorts first. */
export const booleanRules: FieldTypeRules = {
  storages: ['varchar'],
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

function toCanonical(value: unknown): boolean | undefined {
  switch (typeof value) {
    case 'boolean':
      return value;
    case 'number':
    case 'bigint':
      return Number(value) !== 0;
    case 'string':
      if (TRUE_TEXTS.includes(value)) {
        return true;
      }
      return FALSE_TEXTS.includes(value) ? false : undefined;
    default:
      return undefined;
  }
}
