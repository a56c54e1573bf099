import { ANY_ONE, ANY_RUN, type Pattern } from './pattern.js';

/** Matches a stretch without runs at or after `from`, and gives the offset after it, or -1. */
type Finder = (text: string, from: number) => number;

/** Regular expression engines refuse very long sources, so a stretch is matched in pieces. */
const PIECE_LENGTH = 1000;

/** Takes the first match of each stretch between runs, which needs no backtracking. */
export function patternMatcher(pattern: Pattern, caseless: boolean): (text: string) => boolean {
  const stretches: string[][] = [[]];
  for (const part of pattern) {
    const stretch = stretches.at(-1) as string[];
    if (part === ANY_RUN) {
      stretches.push([]);
    } else if (part === ANY_ONE) {
      stretch.push('.');
    } else {
      for (const char of part) {
        stretch.push(/[\\^$.*+?()[\]{}|/]/.test(char) ? `\\${char}` : char);
      }
    }
  }
  const last = stretches.length - 1;
  const finders = stretches.flatMap((atoms, i) =>
    atoms.length === 0 && last > 0
      ? []
      : [finderFor(i === last ? [...atoms, '$'] : atoms, i === 0, caseless)],
  );
  return (text) => {
    let offset = 0;
    for (const find of finders) {
      offset = find(text, offset);
      if (offset === -1) {
        return false;
      }
    }
    return true;
  };
}

function finderFor(atoms: readonly string[], anchored: boolean, caseless: boolean): Finder {
  const pieces: RegExp[] = [];
  for (let i = 0; i < atoms.length; i += PIECE_LENGTH) {
    const flags = `su${caseless ? 'i' : ''}${i === 0 && !anchored ? 'g' : 'y'}`;
    pieces.push(new RegExp(atoms.slice(i, i + PIECE_LENGTH).join(''), flags));
  }
  const [head, ...tail] = pieces as [RegExp, ...RegExp[]];
  const step = (piece: RegExp, text: string, from: number): number => {
    piece.lastIndex = from;
    return from !== -1 && piece.test(text) ? piece.lastIndex : -1;
  };
  if (tail.length === 0) {
    return (text, from) => step(head, text, from);
  }
  return (text, from) => {
    head.lastIndex = from;
    for (let match = head.exec(text); match !== null; match = head.exec(text)) {
      const end = tail.reduce((offset, piece) => step(piece, text, offset), head.lastIndex);
      if (end !== -1 || anchored) {
        return end;
      }
      head.lastIndex = match.index + ((text.codePointAt(match.index) as number) > 0xffff ? 2 : 1);
    }
    return -1;
  };
}
