import type { TextOperator } from '../../syntax/ast.js';
import { patternMatcher } from '../../text/match-pattern.js';
import { ANY_RUN, type Pattern, parseLike, patternOf } from '../../text/pattern.js';
import { parseRegexp } from '../../text/regexp.js';
import { STRING } from '../../values/types.js';
import type { Binder } from '../binder.js';
import { jsonAt } from '../json-place.js';
import { among } from '../logic.js';
import type { Condition, Leaf, Subject } from '../plan.js';
import { toStored } from './transform.js';

export function bindText(
  binder: Binder,
  target: Subject,
  op: TextOperator,
  text: string,
): Condition {
  const subject = target.type.type === 'json' ? jsonAt(target, [], STRING) : target;
  if (op === 'matches') {
    return binder.supported<Leaf>({ kind: 'regexp', subject, regexp: parseRegexp(text) });
  }
  const { type } = subject;
  const stored = (literal: string): string =>
    type.type === 'string' ? (toStored(type, literal) as string) : literal;
  const pattern = patternOf(
    shapeOf(op, text).map((part) => (typeof part === 'string' ? stored(part) : part)),
  );
  const caseless = op.startsWith('i');
  // An enum is matched by its API names, which the database may not know.
  if (type.members !== undefined) {
    return among(subject, [...type.members.keys()].filter(patternMatcher(pattern, caseless)));
  }
  return binder.supported<Leaf>({ kind: 'like', subject, pattern, caseless });
}

function shapeOf(op: Exclude<TextOperator, 'matches'>, text: string): Pattern {
  switch (op) {
    case 'ieq':
      return [text];
    case 'contains':
    case 'icontains':
      return [ANY_RUN, text, ANY_RUN];
    case 'startswith':
    case 'istartswith':
      return [text, ANY_RUN];
    case 'endswith':
    case 'iendswith':
      return [ANY_RUN, text];
    case 'like':
    case 'ilike':
      return parseLike(text);
  }
}
