import { quote, Refusal } from '../errors.js';
import type { Call, Operand } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { rulesOf } from '../values/field-types/index.js';
import { COUNT } from '../values/types.js';
import type { Binder } from './binder.js';
import { checkJsonPlace } from './json-place.js';
import { type Environment, resolvePath } from './resolve.js';
import { derivedTarget, hasToMany, type Target, type ValueTarget } from './target.js';

/** Finds what a path or a call in a filter or a sort refers to. Throws a `Refusal`. */
export function resolveOperand(binder: Binder, env: Environment, operand: Operand): Target {
  if (env.column !== undefined) {
    return env.column(operand);
  }
  if ('fn' in operand) {
    return resolveCount(binder, env, operand);
  }
  return resolvePath(binder, env, operand);
}

/** Outside a grouped query the only call is `count`, of related rows or of an array's elements. */
function resolveCount(binder: Binder, env: Environment, call: Call): ValueTarget {
  const text = quote(printOperand(call));
  if (call.fn !== 'count' || call.field === undefined) {
    const message = `${text} belongs in a query with "group" or "aggregate".`;
    throw new Refusal('operator_not_allowed', message);
  }
  const target = resolvePath(binder, env, call.field, ['field']);
  const isToMany = hasToMany(target.hops);
  if (target.subject === undefined && isToMany) {
    return derivedTarget({ kind: 'count', type: COUNT, hops: target.hops });
  }
  if (target.subject === undefined || !rulesOf(target.subject.type).isCollection) {
    throw new Refusal('operator_not_allowed', `${text} needs a to-many relation or an array.`);
  }
  if (!binder.trusted && !target.field?.operators.has('count')) {
    throw new Refusal('operator_not_allowed', `${text} is not allowed.`);
  }
  if (isToMany) {
    const message = `${text} could count each row's elements or all. Use "any".`;
    throw new Refusal('ambiguous_quantifier', message);
  }
  checkJsonPlace(binder, target);
  return derivedTarget({ kind: 'size', type: COUNT, of: target.subject }, target.hops);
}
