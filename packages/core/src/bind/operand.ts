import { quote, Refusal } from '../errors.js';
import type { Call, Operand } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { COUNT } from '../values/types.js';
import type { Binder } from './binder.js';
import { checkJsonPlace } from './json-place.js';
import type { Environment } from './resolve.js';
import { resolvePath } from './resolve.js';
import type { Target, ValueTarget } from './target.js';

export function resolveOperand(binder: Binder, env: Environment, operand: Operand): Target {
  if (env.column !== undefined) {
    return env.column(operand);
  }
  return 'fn' in operand ? resolveCount(binder, env, operand) : resolvePath(binder, env, operand);
}

function resolveCount(binder: Binder, env: Environment, call: Call): ValueTarget {
  const text = quote(printOperand(call));
  if (call.fn !== 'count' || call.field === undefined) {
    throw new Refusal(
      'operator_not_allowed',
      `${text} belongs in a query with "group" or "aggregate".`,
    );
  }
  const target = resolvePath(binder, env, call.field, ['field']);
  const many = target.hops.some((hop) => hop.relation.many);
  if (target.subject === undefined && many) {
    return {
      hops: [],
      subject: { kind: 'count', type: COUNT, hops: target.hops },
      field: undefined,
      inside: [],
    };
  }
  const type = target.subject?.type.type;
  if (target.subject === undefined || (type !== 'array' && type !== 'json')) {
    throw new Refusal('operator_not_allowed', `${text} needs a to-many relation or an array.`);
  }
  if (!binder.trusted && !target.field?.operators.has('count')) {
    throw new Refusal('operator_not_allowed', `${text} is not allowed.`);
  }
  if (many) {
    throw new Refusal(
      'ambiguous_quantifier',
      `${text} could count each row's elements or all. Use "any".`,
    );
  }
  checkJsonPlace(binder, target);
  return {
    hops: target.hops,
    subject: { kind: 'size', type: COUNT, of: target.subject },
    field: undefined,
    inside: [],
  };
}
