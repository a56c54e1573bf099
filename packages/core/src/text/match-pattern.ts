// Matches `like` patterns in memory. As one regular expression, `%a%a%a%b` would backtrack through
// every way of placing the three `a`s. So the pattern is cut at each `%` into stretches, and each
// stretch takes its first match after the one before, which never needs to be undone.
import { ANY_ONE, ANY_RUN, type Pattern } from './pattern.js';

/** The source of a regular expression for each character of a stretch. */
type Stretch = string[];

/** Looks for a stretch from the offset `from`, and gives the offset after it, or `NO_MATCH`. */
type Finder = (text: string, from: number) => number;

const NO_MATCH = -1;

/** V8 refuses a very long regular expression, so a stretch is matched in pieces of this length. */
const PIECE_LENGTH = 1000;

const REGEXP_SYNTAX = /[\\^$.*+?()[\]{}|/]/;
const LAST_SINGLE_UNIT = 0xffff;

/** Makes a test of whole strings. With `caseless`, it compares under simple case folding. */
export function patternMatcher(pattern: Pattern, caseless: boolean): (text: string) => boolean {
  const finders = findersFor(splitAtRuns(pattern), caseless);
  return (text) => {
    let offset = 0;
    for (const find of finders) {
      offset = find(text, offset);
      if (offset === NO_MATCH) {
        return false;
      }
    }
    return true;
  };
}

function splitAtRuns(pattern: Pattern): Stretch[] {
  let stretch: Stretch = [];
  const stretches = [stretch];
  for (const part of pattern) {
    if (part === ANY_RUN) {
      stretch = [];
      stretches.push(stretch);
    } else if (part === ANY_ONE) {
      stretch.push('.');
    } else {
      for (const char of part) {
        stretch.push(REGEXP_SYNTAX.test(char) ? `\\${char}` : char);
      }
    }
  }
  return stretches;
}

/** The first stretch must be at the start of the text, and the last at its end. */
function findersFor(stretches: readonly Stretch[], caseless: boolean): Finder[] {
  const hasRun = stretches.length > 1;
  const finders: Finder[] = [];
  for (const [index, stretch] of stretches.entries()) {
    // A pattern that starts or ends with `%` asks nothing of that end of the text.
    if (hasRun && stretch.length === 0) {
      continue;
    }
    const isFirst = index === 0;
    const isLast = index === stretches.length - 1;
    const sources = isLast ? [...stretch, '$'] : stretch;
    finders.push(finderFor(sources, isFirst, caseless));
  }
  return finders;
}

/** An `anchored` stretch matches only at `from`, and any other at the first place from there on. */
function finderFor(stretch: Stretch, anchored: boolean, caseless: boolean): Finder {
  const [head, ...tail] = compilePieces(stretch, anchored, caseless) as [RegExp, ...RegExp[]];
  if (tail.length === 0) {
    return (text, from) => matchPiece(head, text, from);
  }
  return (text, from) => {
    head.lastIndex = from;
    for (let match = head.exec(text); match !== null; match = head.exec(text)) {
      const end = matchPieces(tail, text, head.lastIndex);
      if (end !== NO_MATCH || anchored) {
        return end;
      }
      // The next match of the first piece may overlap this one.
      head.lastIndex = nextCodePointOffset(text, match.index);
    }
    return NO_MATCH;
  };
}

function compilePieces(stretch: Stretch, anchored: boolean, caseless: boolean): RegExp[] {
  const commonFlags = caseless ? 'sui' : 'su';
  const pieces: RegExp[] = [];
  for (let start = 0; start < stretch.length; start += PIECE_LENGTH) {
    const source = stretch.slice(start, start + PIECE_LENGTH).join('');
    // The flag `g` searches onwards from `lastIndex`, and `y` matches only there.
    const searches = start === 0 && !anchored;
    const positionFlag = searches ? 'g' : 'y';
    pieces.push(new RegExp(source, commonFlags + positionFlag));
  }
  return pieces;
}

function matchPieces(pieces: readonly RegExp[], text: string, from: number): number {
  let offset = from;
  for (const piece of pieces) {
    offset = matchPiece(piece, text, offset);
    if (offset === NO_MATCH) {
      return NO_MATCH;
    }
  }
  return offset;
}

function matchPiece(piece: RegExp, text: string, from: number): number {
  piece.lastIndex = from;
  return piece.test(text) ? piece.lastIndex : NO_MATCH;
}

function nextCodePointOffset(text: string, offset: number): number {
  const isSurrogatePair = (text.codePointAt(offset) as number) > LAST_SINGLE_UNIT;
  return offset + (isSurrogatePair ? 2 : 1);
}
