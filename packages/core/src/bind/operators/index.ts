import { quote, Refusal } from '../../errors.js';
import type { Resource } from '../../resource/resource.js';
import type { CustomNode, FieldNode, QuantifierNode, Value } from '../../syntax/ast.js';
import { checkJsonPath } from '../../text/jsonpath.js';
import { readScalar, readText } from '../../values/read-scalar.js';
import { readArguments } from '../arguments.js';
import type { Binder } from '../binder.js';
import { and, FALSE, not, or } from '../logic.js';
import type { Condition, Leaf, Subject } from '../plan.js';
import type { ValueTarget } from '../target.js';
import { bindCollection } from './collection.js';
import { anyOf, between, countDays, equalTo, isBlank, ordered } from './comparison.js';
import { bindDocument, hasKey, isMissing } from './json.js';
import { bindText } from './text.js';

const COMPILED: readonly string[] = ['matches', 'pathexists', 'pathmatches', 'search'];

/** The condition of a node on its own subject, leaving out the node's negation and the hops of its path. */
export function bindOperator(
  binder: Binder,
  node: Exclude<FieldNode, QuantifierNode>,
  { subject, field }: ValueTarget,
  resource: Resource,
): Condition {
  const withValue = (value: Value, bind: (value: Value) => Condition): Condition =>
    binder.attempt(node, ['value'], () => bind(value)) ?? FALSE;
  const each = (
    values: readonly Value[],
    bind: (value: Value, index: number) => Condition,
  ): Condition[] =>
    values.map((value, i) => binder.attempt(node, ['values', i], () => bind(value, i)) ?? FALSE);

  if (COMPILED.includes(node.op)) {
    binder.countPattern();
  }
  switch (node.op) {
    case 'eq':
    case 'ne':
      return withValue(node.value, (value) => equalTo(binder, subject, value));
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge': {
      const { op } = node;
      return withValue(node.value, (value) => ordered(binder, subject, op, value));
    }
    case 'in': {
      const equalities = each(node.values, (value) => equalTo(binder, subject, value));
      countDays(binder, node, equalities);
      return anyOf(equalities);
    }
    case 'between':
      return between(
        each(node.values, (value, i) => ordered(binder, subject, i === 0 ? 'ge' : 'le', value)),
      );
    case 'blank':
      return isBlank(subject);
    case 'present':
      return not(isBlank(subject));
    case 'contains':
    case 'startswith':
    case 'endswith':
    case 'like':
    case 'ieq':
    case 'icontains':
    case 'istartswith':
    case 'iendswith':
    case 'ilike':
    case 'matches': {
      const { op } = node;
      return withValue(node.value, (value) => bindText(binder, subject, op, readText(value)));
    }
    case 'has':
      return withValue(node.value, (value) =>
        bindCollection(binder, subject, 'has_any', (bind) => [bind(value)]),
      );
    case 'has_any':
    case 'has_all':
    case 'within':
      if (node.op === 'has_all' && subject.type.type === 'json') {
        binder.countAs(node, node.values.length);
      }
      return bindCollection(binder, subject, node.op, (bind) => each(node.values, bind));
    case 'missing':
      return isMissing(subject);
    case 'has_key':
      return withValue(node.value, (key) => hasKey(subject, key));
    case 'has_any_keys':
    case 'has_all_keys':
      binder.countAs(node, node.values.length);
      return (node.op === 'has_any_keys' ? or : and)(
        each(node.values, (key) => hasKey(subject, key)),
      );
    case 'contains_json':
    case 'contained_by':
      return binder.attempt(node, ['document'], () => bindDocument(binder, subject, node)) ?? FALSE;
    case 'inside':
    case 'insideeq':
    case 'encloses':
    case 'encloseseq': {
      const { op } = node;
      return withValue(node.value, (value) =>
        binder.supported<Leaf>({
          kind: 'network',
          subject,
          op,
          value: readScalar(subject.type, value, binder.clock) as string,
        }),
      );
    }
    case 'pathexists':
    case 'pathmatches': {
      const op = node.op === 'pathexists' ? 'exists' : 'matches';
      return withValue(node.value, (value) => {
        const path = readText(value);
        checkJsonPath(path, op === 'exists' ? 'Path' : 'Predicate');
        return binder.supported<Leaf>({ kind: 'jsonpath', subject, op, path });
      });
    }
    case 'search':
      return withValue(node.value, (value) =>
        binder.supported<Leaf>({
          kind: 'fulltext',
          subject,
          words: readWords(value),
          language: field?.language ?? 'simple',
        }),
      );
    case 'custom':
      return bindCustom(binder, node, subject, resource);
  }
}

/** PostgreSQL's query parser has a fixed stack, which a long run of minus signs overflows. */
function readWords(value: Value): string {
  const words = readText(value);
  if (words.length <= 1000 && words.split('-').length <= 25) {
    return words;
  }
  throw new Refusal(
    'limit_exceeded',
    'A text search has at most 1000 characters and 24 minus signs.',
  );
}

function bindCustom(
  binder: Binder,
  node: CustomNode,
  subject: Subject,
  resource: Resource,
): Condition {
  const operator = resource.operators.get(node.name);
  if (subject.kind !== 'field' || !operator?.types.includes(subject.type.type)) {
    throw new Refusal(
      'operator_not_allowed',
      `${quote(node.name)} cannot be used here.`,
      [],
      ['name'],
    );
  }
  const args = readArguments(binder, node, operator.args);
  return args === undefined
    ? FALSE
    : binder.supported<Leaf>({ kind: 'custom', subject, operator, args });
}
