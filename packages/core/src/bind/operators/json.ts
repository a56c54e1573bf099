import { Refusal } from '../../errors.js';
import type { DocumentNode, Json, Value } from '../../syntax/ast.js';
import { readJsonNumber } from '../../syntax/json-value.js';
import { checkText, readText } from '../../values/read-scalar.js';
import { BOOLEAN, FLOAT, type Scalar, STRING, type ValueType } from '../../values/types.js';
import type { Binder } from '../binder.js';
import { jsonAt } from '../json-place.js';
import { not } from '../logic.js';
import type { Condition, Subject } from '../plan.js';

/** Engines without containment need a subquery for each array, and SQLite nests few of them. */
const MAX_DOCUMENT_DEPTH = 8;

/** Inside JSON the literal's own kind decides what it is compared with. */
export function jsonLiteral(value: Value): [ValueType, Scalar] {
  if (typeof value === 'boolean') {
    return [BOOLEAN, value];
  }
  const text = readText(value);
  return typeof value === 'string' ? [STRING, text] : [FLOAT, readJsonNumber(text)];
}

export function isMissing(subject: Subject): Condition {
  if (subject.kind === 'json') {
    return not({ kind: 'exists-json', subject, as: undefined });
  }
  throw new Refusal(
    'operator_not_allowed',
    'Only a path inside JSON can be missing. Use "is null".',
    [],
    ['op'],
  );
}

export function hasKey(subject: Subject, key: Value): Condition {
  return { kind: 'exists-json', subject: jsonAt(subject, [readText(key)]), as: undefined };
}

export function bindDocument(binder: Binder, subject: Subject, node: DocumentNode): Condition {
  binder.countAs(node, countParts(node.document, 1));
  return {
    kind: 'document',
    subject,
    op: node.op === 'contains_json' ? 'contains' : 'within',
    document: node.document,
  };
}

function countParts(json: Json, depth: number): number {
  if (typeof json === 'string') {
    checkText(json);
  }
  if (typeof json !== 'object' || json === null) {
    return 1;
  }
  if (depth > MAX_DOCUMENT_DEPTH) {
    throw new Refusal('limit_exceeded', `A document is at most ${MAX_DOCUMENT_DEPTH} levels deep.`);
  }
  let parts = 1;
  for (const [key, item] of Object.entries(json)) {
    checkText(key);
    parts += countParts(item, depth + 1);
  }
  return parts;
}
