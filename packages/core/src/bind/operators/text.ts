import { Refusal } from '../../errors.js';
import type { TextOperator } from '../../syntax/ast.js';
import { patternMatcher } from '../../text/match-pattern.js';
import { ANY_RUN, type Pattern, parseLike, patternOf } from '../../text/pattern.js';
import { parseRegexp } from '../../text/regexp.js';
import { STRING, type ValueType } from '../../values/types.js';
import type { Binder } from '../binder.js';
import { jsonAt } from '../json-place.js';
import { among } from '../logic.js';
import type { Condition, Leaf, Subject } from '../plan.js';
import { toStored } from './transform.js';

interface LikeOperator {
  /** Makes a pattern of the user's text. */
  readonly toPattern: (text: string) => Pattern;
  readonly caseless: boolean;
}

const whole = (text: string): Pattern => [text];
const anywhere = (text: string): Pattern => [ANY_RUN, text, ANY_RUN];
const atStart = (text: string): Pattern => [text, ANY_RUN];
const atEnd = (text: string): Pattern => [ANY_RUN, text];

/** Every text operator but `matches` becomes the one primitive `like`. */
const LIKE_OPERATORS: Readonly<Record<Exclude<TextOperator, 'matches'>, LikeOperator>> = {
  contains: { toPattern: anywhere, caseless: false },
  startswith: { toPattern: atStart, caseless: false },
  endswith: { toPattern: atEnd, caseless: false },
  like: { toPattern: parseLike, caseless: false },
  ieq: { toPattern: whole, caseless: true },
  icontains: { toPattern: anywhere, caseless: true },
  istartswith: { toPattern: atStart, caseless: true },
  iendswith: { toPattern: atEnd, caseless: true },
  ilike: { toPattern: parseLike, caseless: true },
};

// PostgreSQL parses a text search on a stack of fixed size, which a long run of minus signs, as in
// `-----a`, overflows.
const MAX_SEARCH_LENGTH = 1000;
const MAX_SEARCH_MINUS_SIGNS = 24;

/** Binds a text operator. Throws a `Refusal` if its pattern is malformed or cannot be run. */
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
  const { toPattern, caseless } = LIKE_OPERATORS[op];
  const pattern = patternOf(toStoredParts(subject.type, toPattern(text)));

  // An enum is matched here by its API names, since its column may hold numbers or other names.
  const { members } = subject.type;
  if (members !== undefined) {
    const matchingNames = [...members.keys()].filter(patternMatcher(pattern, caseless));
    return among(subject, matchingNames);
  }
  return binder.supported<Leaf>({ kind: 'like', subject, pattern, caseless });
}

/**
 * Passes the text between the wildcards through a string field's transform. A part of a uuid or of
 * an enum's name is no value of its type, so their transforms cannot take it.
 */
function toStoredParts(type: ValueType, pattern: Pattern): Pattern {
  if (type.type !== 'string') {
    return pattern;
  }
  return pattern.map((part) => {
    if (typeof part !== 'string') {
      return part;
    }
    return toStored(type, part) as string;
  });
}

/** Binds the operator `search`. Throws a `Refusal` if it is too long, or the engine has none. */
export function bindFullText(
  binder: Binder,
  subject: Subject,
  words: string,
  language = 'simple',
): Condition {
  if (words.length > MAX_SEARCH_LENGTH || countMinusSigns(words) > MAX_SEARCH_MINUS_SIGNS) {
    throw new Refusal(
      'limit_exceeded',
      `A text search has at most ${MAX_SEARCH_LENGTH} characters and ${MAX_SEARCH_MINUS_SIGNS} minus signs.`,
    );
  }
  return binder.supported<Leaf>({ kind: 'fulltext', subject, words, language });
}

function countMinusSigns(words: string): number {
  return words.match(/-/g)?.length ?? 0;
}
