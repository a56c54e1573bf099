import { quote, Refusal } from '../errors.js';
import { OPERATORS_BY_TYPE } from '../resource/operators.js';
import { nearest } from '../suggest.js';
import type { FieldNode } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import type { Binder } from './binder.js';
import type { ValueTarget } from './target.js';

export function checkOperator(
  binder: Binder,
  node: FieldNode,
  { subject, field }: ValueTarget,
  operator: string,
): void {
  if (field?.operators.has(operator)) {
    return;
  }
  const suited: readonly string[] = OPERATORS_BY_TYPE[subject.type.type];
  if ((field === undefined || binder.trusted) && suited.includes(operator)) {
    return;
  }
  if (binder.trusted && node.op === 'custom') {
    return;
  }
  const spell = (name: string): string => name.replace('_json', '').replaceAll('_', ' ');
  const choices = [...(field?.operators ?? suited)].map(spell);
  const close = nearest(spell(operator), choices);
  const shown = spell(node.op === 'custom' ? node.name : node.op);
  const { type } = subject.type.transform?.api ?? subject.type;
  const message = `${quote(shown)} cannot be used on ${quote(printOperand(node.field))}, of type ${type}.`;
  const suggestions = close.length > 0 && node.op === 'custom' ? close : [...new Set(choices)];
  throw new Refusal('operator_not_allowed', message, suggestions, [
    node.op === 'custom' ? 'name' : 'op',
  ]);
}
