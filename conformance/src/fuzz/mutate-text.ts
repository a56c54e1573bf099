import type { Random } from '../random.js';
import type { Grammar } from './grammar.js';
import { MARKS, NAMES, NUMBERS, STRINGS, TIMES } from './words.js';

/** What an edit draws on. */
export interface Material {
  readonly random: Random;
  readonly grammar: Grammar;
  /** Another valid text of the same language. */
  donor(): string;
}

/** A time, a number, a string in either kind of quotes, a word, or any one character. */
const TOKEN =
  /\d{4}-\d\d-\d\d(?:T[\d:.]+Z?)?|-?\d+(?:\.\d+)?|'(?:[^']|'')*'|"(?:[^"\\]|\\.)*"|\w+|./gsu;

/** An edit is listed once for each share that it gets. */
const EDITS = [
  'delete',
  'repeat',
  'borrow',
  'derive',
  'derive',
  'mark',
  'cut or wrap',
  ...new Array<'swap'>(7).fill('swap'),
] as const;

function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [''];
}

function oddText(random: Random): string {
  return random.pick(random.pick([STRINGS, STRINGS, NUMBERS, TIMES]));
}

function escapeFor(quote: string, text: string): string {
  if (quote === "'") {
    return text.replaceAll("'", "''");
  }
  return JSON.stringify(text).slice(1, -1);
}

/** A quoted string with odd text in place of its own, or after it. */
function otherString(token: string, random: Random): string {
  const quote = token.charAt(0);
  const added = escapeFor(quote, oddText(random));
  const start = random.oneIn(2) ? quote : token.slice(0, -1);
  return start + added + quote;
}

function otherKeyword(token: string, { random, donor }: Material): string {
  const keywords = tokensOf(donor()).filter((word) => /^[a-z]/.test(word) && !NAMES.includes(word));
  if (random.oneIn(4)) {
    return oddText(random);
  }
  return random.pick([...keywords, token.toUpperCase()]);
}

/** Another token of the same kind, so that the text often still parses and reaches the binder. */
function sibling(token: string, material: Material): string {
  const { random } = material;
  if (/^\d{4}-/.test(token)) {
    return random.pick(TIMES);
  }
  if (/^-?\d/.test(token)) {
    return random.pick(NUMBERS);
  }
  if (/^['"]./s.test(token)) {
    return otherString(token, random);
  }
  if (NAMES.includes(token)) {
    return random.pick(NAMES);
  }
  if (!/^\w/.test(token)) {
    return random.pick(MARKS);
  }
  return otherKeyword(token, material);
}

function spliceTokens(
  tokens: readonly string[],
  at: number,
  removed: number,
  added: string,
): string {
  return tokens.toSpliced(at, removed, added).join('');
}

/** Counts in UTF-16 units, so the mark can land inside a token or a surrogate pair. */
function insertMark(text: string, random: Random): string {
  const at = random.below(text.length + 1);
  const mark = random.pick(MARKS);
  const removed = random.below(2);
  return text.slice(0, at) + mark + text.slice(at + removed);
}

function editOnce(text: string, material: Material): string {
  const { random, grammar, donor } = material;
  const tokens = tokensOf(text);
  const at = random.below(tokens.length);
  const length = 1 + random.below(4);
  const stretch = tokens.slice(at, at + length).join('');

  switch (random.pick(EDITS)) {
    case 'delete':
      return spliceTokens(tokens, at, length, '');
    case 'repeat':
      return spliceTokens(tokens, at, 0, stretch.repeat(random.pick([1, 1, 2, 40])));
    case 'borrow': {
      const others = tokensOf(donor());
      const removed = random.below(4);
      const from = random.below(others.length);
      return spliceTokens(tokens, at, removed, others.slice(from, from + length).join(''));
    }
    case 'derive':
      return spliceTokens(tokens, at, random.below(3), grammar.derive(random));
    case 'mark':
      return insertMark(text, random);
    case 'cut or wrap':
      if (random.oneIn(2)) {
        return text.slice(0, random.below(text.length));
      }
      return spliceTokens(tokens, at, length, `(${stretch})`);
    case 'swap': {
      const wordPlaces = [...tokens.keys()].filter((i) => /^-?[\w'"]/.test(tokens[i] as string));
      const place = random.pick(wordPlaces) ?? at;
      return spliceTokens(tokens, place, 1, sibling(tokens[place] as string, material));
    }
  }
}

/** The text after one edit, or sometimes several. */
export function mutateText(text: string, material: Material): string {
  let edited = editOnce(text, material);
  while (material.random.oneIn(3)) {
    edited = editOnce(edited, material);
  }
  return edited;
}
