import { quote, Refusal } from '../errors.js';
import type { Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { checkText } from '../values/literal.js';
import { JSON_VALUE } from '../values/types.js';
import type { Binder } from './binder.js';
import type { Subject } from './plan.js';
import type { ValueTarget } from './target.js';

const MAX_JSON_STEPS = 16;

/** In a field's `paths`, any one key or index. In a target's `inside`, a quantifier's element. */
export const ANY_STEP = '*';

/**
 * Follows the steps of `path` from the index `from` into a JSON value. Throws a `Refusal` if steps
 * are left and the target is not JSON. `at` points to the path within its node.
 */
export function descend(
  target: ValueTarget,
  path: Path,
  from: number,
  at: readonly string[],
): ValueTarget {
  if (from === path.length) {
    return target;
  }
  const steps = path.slice(from);
  if (target.subject.type.type !== 'json') {
    const parent = printOperand(path.slice(0, from));
    const message = `${quote(parent)} has no part ${quote(String(steps[0]))}.`;
    throw new Refusal('unknown_field', message, [], [...at, from]);
  }
  if (steps.length > MAX_JSON_STEPS) {
    throw new Refusal('limit_exceeded', `A path into JSON has at most ${MAX_JSON_STEPS} steps.`);
  }
  for (const step of steps) {
    if (typeof step === 'string') {
      checkText(step);
    }
  }
  return {
    ...target,
    subject: jsonAt(target.subject, steps),
    inside: [...target.inside, ...steps],
  };
}

/**
 * The JSON that is `steps` further into a JSON subject. With the `type` `STRING`, `FLOAT` or
 * `BOOLEAN`, it is null unless the JSON there is of that kind. Default: JSON of any kind.
 */
export function jsonAt(subject: Subject, steps: Path, type = JSON_VALUE): Subject {
  if (subject.kind !== 'json') {
    return { kind: 'json', type, of: subject, path: steps };
  }
  return { kind: 'json', type, of: subject.of, path: [...subject.path, ...steps] };
}

/**
 * Throws a `Refusal` for a place in a JSON field that its `paths` leave out. If they list
 * `items.*.price`, a quantifier may also enter `items`, since the conditions inside it are checked
 * in their turn.
 */
export function checkJsonPlace(
  binder: Binder,
  { field, inside }: ValueTarget,
  isQuantifier = false,
): void {
  if (binder.trusted || field?.paths === undefined) {
    return;
  }
  if (field.paths.some((listed) => allows(listed, inside, isQuantifier))) {
    return;
  }
  const message = `Only some paths of ${quote(field.name)} can be used.`;
  const suggestions = field.paths.map((listed) => [field.name, ...listed].join('.'));
  throw new Refusal('unknown_field', message, suggestions);
}

function allows(listed: readonly string[], place: Path, isQuantifier: boolean): boolean {
  const isAtOrBelow = place.length >= listed.length;
  const entersArrayAbove = isQuantifier && listed[place.length] === ANY_STEP;
  if (!isAtOrBelow && !entersArrayAbove) {
    return false;
  }
  const sharedSteps = place.slice(0, listed.length);
  return sharedSteps.every((step, i) => listed[i] === ANY_STEP || listed[i] === String(step));
}
