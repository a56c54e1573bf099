import type { Random } from '../random.js';
import type { Grammar } from './grammar.js';
import { MARKS, NAMES, NUMBERS, STRINGS, TIMES } from './words.js';

export interface Material {
  readonly random: Random;
  readonly grammar: Grammar;
  /** Another valid text of the same language. */
  donor(): string;
}

const TOKEN =
  /\d{4}-\d\d-\d\d(?:T[\d:.]+Z?)?|-?\d+(?:\.\d+)?|'(?:[^']|'')*'|"(?:[^"\\]|\\.)*"|\w+|./gsu;

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [''];

/** Another token of the same kind, so that the text often still parses and the fault lies deeper. */
function sibling(token: string, { random, donor }: Material): string {
  const content = (): string => random.pick(random.pick([STRINGS, STRINGS, NUMBERS, TIMES]));
  if (/^\d{4}-/.test(token)) {
    return random.pick(TIMES);
  }
  if (/^-?\d/.test(token)) {
    return random.pick(NUMBERS);
  }
  if (/^['"]./s.test(token)) {
    const quote = token[0] as string;
    const text = content();
    const escaped = quote === "'" ? text.replaceAll("'", "''") : JSON.stringify(text).slice(1, -1);
    return (random.oneIn(2) ? quote : token.slice(0, -1)) + escaped + quote;
  }
  if (NAMES.includes(token)) {
    return random.pick(NAMES);
  }
  if (!/^\w/.test(token)) {
    return random.pick(MARKS);
  }
  const words = tokensOf(donor()).filter((other) => /^[a-z]/.test(other) && !NAMES.includes(other));
  return random.oneIn(4) ? content() : random.pick([...words, token.toUpperCase()]);
}

function editOnce(text: string, material: Material): string {
  const { random, grammar, donor } = material;
  const tokens = tokensOf(text);
  const at = random.below(tokens.length);
  const length = 1 + random.below(4);
  const stretch = (from: readonly string[], start: number): string =>
    from.slice(start, start + length).join('');
  const replace = (count: number, put: string, start = at): string =>
    tokens.slice(0, start).join('') + put + tokens.slice(start + count).join('');

  switch (random.below(14)) {
    case 0:
      return replace(length, '');
    case 1:
      return replace(0, stretch(tokens, at).repeat(random.pick([1, 1, 2, 40])));
    case 2: {
      const others = tokensOf(donor());
      return replace(random.below(4), stretch(others, random.below(others.length)));
    }
    case 3:
    case 4:
      return replace(random.below(3), grammar.derive(random));
    case 5: {
      const unit = random.below(text.length + 1);
      return text.slice(0, unit) + random.pick(MARKS) + text.slice(unit + random.below(2));
    }
    case 6:
      return random.oneIn(2)
        ? text.slice(0, random.below(text.length))
        : replace(length, `(${stretch(tokens, at)})`);
    default: {
      const words = [...tokens.keys()].filter((i) => /^-?[\w'"]/.test(tokens[i] as string));
      const chosen = random.pick(words) ?? at;
      return replace(1, sibling(tokens[chosen] as string, material), chosen);
    }
  }
}

/** One edit, or sometimes several. */
export function mutateText(text: string, material: Material): string {
  const edited = editOnce(text, material);
  return material.random.oneIn(3) ? mutateText(edited, material) : edited;
}
