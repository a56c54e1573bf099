import { compareText } from '../compare.js';
import { readText } from '../literal.js';
import type { FieldTypeRules } from './rules.js';

/** Text, in the order of its code points. */
export const stringRules: FieldTypeRules = {
  storages: [
    'integer',
    'cast',
    'money',
    'text',
    'mixed',
    'binary',
    'padded-binary',
    'tsvector',
    'enum',
    'set',
  ],
  isCollection: false,
  isArrayItem: true,
  isNumber: false,
  isSortable: true,
  isGroupable: true,
  isSearchable: true,
  hasMinAndMax: true,
  readLiteral: readText,
  toCanonical,
  compare: compareText,
};

function toCanonical(value: unknown): string | undefined {
  return typeof value === 'object' ? undefined : String(value);
}
