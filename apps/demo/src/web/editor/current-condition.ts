// Finds the condition that the cursor is in, so that completion can ignore the rest of the filter.
import { follow, type Scope } from '../schema.js';
import type { Token } from './tokens.js';

interface CurrentCondition {
  /** The resource that its names belong to. Inside `tracks any (…)`, that is the tracks. */
  readonly scope: Scope;
  /** Its words so far, with keywords in lower case. */
  readonly words: readonly string[];
}

const QUANTIFIERS = ['any', 'all', 'none'];

/** Stands for a closed group: a finished condition, after which only `and` or `or` may come. */
const CLOSED_GROUP = ['(', ')'];

/** The condition that the last of these tokens belongs to. */
export function currentCondition(tokens: readonly Token[], root: Scope): CurrentCondition {
  const scopes = [root];
  let words: string[] = [];
  for (const { kind, text } of tokens) {
    const word = kind === 'keyword' ? text.toLowerCase() : text;
    if (word === '(' && canOpenGroup(words)) {
      const relationPath = words[0]?.split('.') ?? [];
      scopes.push(follow(scopes.at(-1) ?? root, relationPath).scope);
      words = [];
    } else if (word === ')' && !isInList(words)) {
      scopes.pop();
      words = [...CLOSED_GROUP];
    } else if (precedesCondition(word, words)) {
      words = [];
    } else {
      words.push(word);
    }
  }
  return { scope: scopes.at(-1) ?? root, words };
}

/** Whether the words end inside a list, as `id in (1,` does. */
export function isInList(words: readonly string[]): boolean {
  return words.lastIndexOf('(') > words.lastIndexOf(')');
}

/** A parenthesis holds conditions at the start of one, or after `tracks any`. Others hold lists. */
function canOpenGroup(words: readonly string[]): boolean {
  const isQuantifier = words.length === 2 && QUANTIFIERS.includes(words[1] as string);
  return words.length === 0 || isQuantifier;
}

function precedesCondition(word: string, words: readonly string[]): boolean {
  switch (word) {
    case 'or':
      return true;
    case 'and': {
      // The first `and` after `between` joins the two bounds.
      const isInRange = words.includes('between') && !words.includes('and');
      return !isInRange;
    }
    case 'not':
      // After a field, as in `title not like`, it is part of the operator.
      return words.length === 0;
    default:
      return false;
  }
}
