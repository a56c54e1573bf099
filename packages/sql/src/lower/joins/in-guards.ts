// A guard joins columns as they are stored. An engine with strict types has no `=` for a text and a
// number, a date or a uuid, and would fail the statement.
import type { Field } from '@filterspec/core';
import { isDeclaredUuid, type JoinPair } from '@filterspec/core/backend';
import { joinsOf } from '../../dialects/joins.js';
import type { Statement } from '../scope.js';
import { storedField } from './enums.js';
import type { Matcher } from './matcher.js';
import { storedMatcher } from './stored.js';
import { textsMatcher } from './texts.js';

/** Columns of one family can be compared, except that each of `text` may have a type of its own. */
type Family = 'number' | 'money' | 'time' | 'bytes' | 'text';

function familyOf(field: Field): Family {
  const { type, storage } = storedField(field);
  switch (storage) {
    case 'varchar':
      return 'text';
    case 'money':
      return 'money';
    case 'integer':
    case 'unix-s':
    case 'unix-ms':
      return 'number';
    case 'binary':
    case 'padded-binary':
    case 'bytea':
      return 'bytes';
  }
  if (type === 'integer' || type === 'decimal' || type === 'float') {
    return 'number';
  }
  return type === 'date' || type === 'datetime' ? 'time' : 'text';
}

/** How a guard joins a pair as it is stored. Undefined if it joins the pair as a filter does. */
export function guardMatcher(statement: Statement, pair: JoinPair): Matcher | undefined {
  if (pair.some(isDeclaredUuid)) {
    return undefined;
  }
  const { strictTypes } = joinsOf(statement.dialect);
  if (strictTypes === undefined) {
    return storedMatcher(statement, pair);
  }
  const [left, right] = pair;
  if (familyOf(left) !== familyOf(right)) {
    return undefined;
  }
  const areAlike = left.type === right.type && left.storage === right.storage;
  const areUuids = pair.some(({ type }) => type === 'uuid');
  // Without a storage, a uuid may be in text or in the engine's own type.
  const isTypeKnown = !areUuids || left.storage !== undefined;
  if (familyOf(left) !== 'text' || (areAlike && isTypeKnown) || areStrings(pair)) {
    return storedMatcher(statement, pair);
  }
  const texts = textsMatcher(statement, false);
  if (areUuids && pair.every(({ type }) => type === 'uuid' || type === 'string')) {
    return { ...texts, tie: (own, related) => ({ test: strictTypes.equalUuids(related, own) }) };
  }
  return texts;
}

/** A filter takes two strings, or two enums, for columns of one type too. */
function areStrings([left, right]: JoinPair): boolean {
  return left.type === right.type && (left.type === 'string' || left.type === 'enum');
}
