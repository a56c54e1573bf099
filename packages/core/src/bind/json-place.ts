import { quote, Refusal } from '../errors.js';
import type { Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { checkText } from '../values/read-scalar.js';
import { JSON_VALUE } from '../values/types.js';
import type { Binder } from './binder.js';
import type { Subject } from './plan.js';
import type { ValueTarget } from './target.js';

const MAX_JSON_STEPS = 16;

/** Follows the rest of a path into a JSON value. */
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
    const message = `${quote(printOperand(path.slice(0, from)))} has no part ${quote(String(steps[0]))}.`;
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

export function jsonAt(subject: Subject, steps: Path, type = JSON_VALUE): Subject {
  if (subject.kind !== 'json') {
    return { kind: 'json', type, of: subject, path: steps };
  }
  return { kind: 'json', type, of: subject.of, path: [...subject.path, ...steps] };
}

/**
 * Refuses a place in a JSON field that its `paths` leave out. `entering` also passes an array on the way
 * to a listed path, since the conditions inside it are checked in their turn.
 */
export function checkJsonPlace(
  binder: Binder,
  { field, inside }: ValueTarget,
  entering = false,
): void {
  if (binder.trusted || field?.paths === undefined) {
    return;
  }
  const isListed = field.paths.some(
    (listed) =>
      (inside.length >= listed.length || (entering && listed[inside.length] === '*')) &&
      inside
        .slice(0, listed.length)
        .every((step, i) => listed[i] === '*' || listed[i] === String(step)),
  );
  if (isListed) {
    return;
  }
  const suggestions = field.paths.map((listed) => [field.name, ...listed].join('.'));
  throw new Refusal(
    'unknown_field',
    `Only some paths of ${quote(field.name)} can be used.`,
    suggestions,
  );
}
