import type { Value } from '../../syntax/ast.js';
import { compareNatively } from '../compare.js';
import { mismatch, spellingOf } from '../literal.js';
import type { FieldTypeRules } from './rules.js';

const UUID_SYNTAX = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A UUID. Its canonical form is lower-case text with hyphens. */
export const uuidRules: FieldTypeRules = {
  storages: ['text'],
  isCollection: false,
  isArrayItem: true,
  isNumber: false,
  isSortable: true,
  isGroupable: true,
  isSearchable: true,
  hasMinAndMax: false,
  readLiteral,
  toCanonical,
  compare: compareNatively,
};

function readLiteral(value: Value): string {
  const text = spellingOf(value);
  const uuid = toCanonical(text);
  if (uuid === undefined) {
    throw mismatch(text, 'a UUID');
  }
  return uuid;
}

function toCanonical(value: unknown): string | undefined {
  const text = String(value);
  return UUID_SYNTAX.test(text) ? text.toLowerCase() : undefined;
}
