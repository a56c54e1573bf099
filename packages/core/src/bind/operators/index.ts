import { quote, Refusal } from '../../errors.js';
import type { Resource } from '../../resource/resource.js';
import type {
  CustomNode,
  FieldNode,
  NetworkOperator,
  QuantifierNode,
  Value,
} from '../../syntax/ast.js';
import { readText } from '../../values/literal.js';
import { readScalar } from '../../values/read-scalar.js';
import { readArguments } from '../arguments.js';
import type { Binder } from '../binder.js';
import { FALSE, not } from '../logic.js';
import type { Condition, Leaf, Subject } from '../plan.js';
import type { ValueTarget } from '../target.js';
import { bindCollection } from './collection.js';
import { bindBetween, bindIn, equalTo, isBlank, ordered } from './comparison.js';
import { bindDocument, bindJsonPath, bindKeys, hasKey, isMissing } from './json.js';
import { bindValue } from './node-values.js';
import { bindFullText, bindText } from './text.js';

/** The operators whose value an engine must compile. */
const PATTERN_OPERATORS: readonly FieldNode['op'][] = [
  'matches',
  'pathexists',
  'pathmatches',
  'search',
];

/**
 * The condition of a node on its own subject. The caller adds the hops of the node's path and its
 * negation, so `ne` is bound here as `eq`.
 */
export function bindOperator(
  binder: Binder,
  node: Exclude<FieldNode, QuantifierNode>,
  { subject, field }: ValueTarget,
  resource: Resource,
): Condition {
  if (PATTERN_OPERATORS.includes(node.op)) {
    binder.countPattern();
  }
  switch (node.op) {
    case 'eq':
    case 'ne':
      return bindValue(binder, node, (value) => equalTo(binder, subject, value));
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge': {
      const { op } = node;
      return bindValue(binder, node, (value) => ordered(binder, subject, op, value));
    }
    case 'in':
      return bindIn(binder, node, subject);
    case 'between':
      return bindBetween(binder, node, subject);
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
      return bindValue(binder, node, (value) => bindText(binder, subject, op, readText(value)));
    }
    case 'search':
      return bindValue(binder, node, (value) =>
        bindFullText(binder, subject, readText(value), field?.language),
      );
    case 'has':
    case 'has_any':
    case 'has_all':
    case 'within':
      return bindCollection(binder, node, subject);
    case 'missing':
      return isMissing(subject);
    case 'has_key':
      return bindValue(binder, node, (key) => hasKey(subject, key));
    case 'has_any_keys':
    case 'has_all_keys':
      return bindKeys(binder, node, subject);
    case 'contains_json':
    case 'contained_by':
      return binder.attempt(node, ['document'], () => bindDocument(binder, node, subject)) ?? FALSE;
    case 'pathexists':
    case 'pathmatches': {
      const { op } = node;
      return bindValue(binder, node, (value) => bindJsonPath(binder, subject, op, readText(value)));
    }
    case 'inside':
    case 'insideeq':
    case 'encloses':
    case 'encloseseq': {
      const { op } = node;
      return bindValue(binder, node, (value) => bindNetwork(binder, subject, op, value));
    }
    case 'custom':
      return bindCustom(binder, node, subject, resource);
  }
}

function bindNetwork(
  binder: Binder,
  subject: Subject,
  op: NetworkOperator,
  literal: Value,
): Condition {
  const value = readScalar(subject.type, literal, binder.clock) as string;
  return binder.supported<Leaf>({ kind: 'network', subject, op, value });
}

function bindCustom(
  binder: Binder,
  node: CustomNode,
  subject: Subject,
  resource: Resource,
): Condition {
  const operator = resource.operators.get(node.name);
  if (subject.kind !== 'field' || !operator?.types.includes(subject.type.type)) {
    const message = `${quote(node.name)} cannot be used here.`;
    throw new Refusal('operator_not_allowed', message, [], ['name']);
  }
  const args = readArguments(binder, node, operator.args);
  if (args === undefined) {
    return FALSE;
  }
  return binder.supported<Leaf>({ kind: 'custom', subject, operator, args });
}
