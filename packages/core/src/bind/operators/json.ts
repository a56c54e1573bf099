import { Refusal } from '../../errors.js';
import type { CollectionNode, DocumentNode, Json, Value } from '../../syntax/ast.js';
import { readJsonNumber } from '../../syntax/json-value.js';
import { checkJsonPath } from '../../text/jsonpath.js';
import { checkText, readText } from '../../values/literal.js';
import { BOOLEAN, FLOAT, type Scalar, STRING, type ValueType } from '../../values/types.js';
import type { Binder } from '../binder.js';
import { jsonAt } from '../json-place.js';
import { and, not, or } from '../logic.js';
import type { Condition, Leaf, Subject } from '../plan.js';
import { bindEachValue } from './node-values.js';

/** An engine with no containment operator needs a subquery for each array, and SQLite nests few. */
const MAX_DOCUMENT_DEPTH = 8;

/** For each operator, the primitive's `op` and the rule of spec/jsonpath.peggy for its value. */
const JSON_PATH_OPERATORS = {
  pathexists: { op: 'exists', startRule: 'Path' },
  pathmatches: { op: 'matches', startRule: 'Predicate' },
} as const;

/** A literal's own type and value. JSON has no declared type, so `1` and `'1'` differ inside it. */
export function jsonLiteral(value: Value): [ValueType, Scalar] {
  if (typeof value === 'boolean') {
    return [BOOLEAN, value];
  }
  const text = readText(value);
  if (typeof value === 'string') {
    return [STRING, text];
  }
  return [FLOAT, readJsonNumber(text)];
}

/** Binds `is missing`. Throws a `Refusal` unless the subject is a path inside JSON. */
export function isMissing(subject: Subject): Condition {
  if (subject.kind !== 'json') {
    const message = 'Only a path inside JSON can be missing. Use "is null".';
    throw new Refusal('operator_not_allowed', message, [], ['op']);
  }
  return not({ kind: 'exists-json', subject, as: undefined });
}

/** Binds `has key`, which holds even if the key's value is null. */
export function hasKey(subject: Subject, key: Value): Condition {
  return { kind: 'exists-json', subject: jsonAt(subject, [readText(key)]), as: undefined };
}

/** Binds `has any keys` or `has all keys`. Each key counts as a condition. */
export function bindKeys(binder: Binder, node: CollectionNode, subject: Subject): Condition {
  binder.countAs(node, node.values.length);
  const tests = bindEachValue(binder, node, (key) => hasKey(subject, key));
  if (node.op === 'has_any_keys') {
    return or(tests);
  }
  return and(tests);
}

/** Binds an SQL/JSON path. Throws a `Refusal` if it is malformed, or the engine has none. */
export function bindJsonPath(
  binder: Binder,
  subject: Subject,
  operator: keyof typeof JSON_PATH_OPERATORS,
  path: string,
): Condition {
  const { op, startRule } = JSON_PATH_OPERATORS[operator];
  checkJsonPath(path, startRule);
  return binder.supported<Leaf>({ kind: 'jsonpath', subject, op, path });
}

/** Binds containment of, or by, a document. Each of its parts counts as a condition. */
export function bindDocument(binder: Binder, node: DocumentNode, subject: Subject): Condition {
  const { document } = node;
  binder.countAs(node, checkAndCountParts(document, 1));
  const op = node.op === 'contains_json' ? 'contains' : 'within';
  return { kind: 'document', subject, op, document };
}

/** Throws a `Refusal` if the document is too deep, or has text that an engine cannot hold. */
function checkAndCountParts(json: Json, depth: number): number {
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
    parts += checkAndCountParts(item, depth + 1);
  }
  return parts;
}
