// Sets of characters, as ranges of code points.

/** Inclusive ranges of code points, in order and without overlap. */
export type Ranges = readonly (readonly [number, number])[];

const LAST_CODE_POINT = 0x10ffff;

/** A copy, in the order of the first code point of each range. */
function sortedByStart(ranges: Ranges): Ranges {
  return [...ranges].sort(([left], [right]) => left - right);
}

/** Every code point that is in none of the ranges. They may overlap, and be in any order. */
export function complement(ranges: Ranges): Ranges {
  const gaps: [number, number][] = [];
  let firstUncovered = 0;
  for (const [low, high] of sortedByStart(ranges)) {
    if (low > firstUncovered) {
      gaps.push([firstUncovered, low - 1]);
    }
    firstUncovered = Math.max(firstUncovered, high + 1);
  }
  if (firstUncovered <= LAST_CODE_POINT) {
    gaps.push([firstUncovered, LAST_CODE_POINT]);
  }
  return gaps;
}

const rangesByCategory = /* @__PURE__ */ new Map<string, Ranges>();

/** The code points of a Unicode category such as `\p{Lu}`, by the runtime's own tables. */
export function categoryRanges(category: string): Ranges {
  const cached = rangesByCategory.get(category);
  if (cached !== undefined) {
    return cached;
  }
  const member = new RegExp(category, 'u');
  const ranges: [number, number][] = [];
  for (let code = 0; code <= LAST_CODE_POINT; code++) {
    if (!member.test(String.fromCodePoint(code))) {
      continue;
    }
    const last = ranges.at(-1);
    if (last?.[1] === code - 1) {
      last[1] = code;
    } else {
      ranges.push([code, code]);
    }
  }
  rangesByCategory.set(category, ranges);
  return ranges;
}

/** Whether some code point is in two of the ranges, which may be in any order. */
export function hasOverlap(ranges: Ranges): boolean {
  let previousHigh = -1;
  for (const [low, high] of sortedByStart(ranges)) {
    if (low <= previousHigh) {
      return true;
    }
    previousHigh = high;
  }
  return false;
}

/** Whether a code point is in the ranges. A binary search, since `\p{L}` has hundreds of them. */
export function includesCodePoint(ranges: Ranges, code: number): boolean {
  let from = 0;
  let to = ranges.length;
  while (from < to) {
    const middle = Math.floor((from + to) / 2);
    const [low, high] = ranges[middle] as Ranges[number];
    if (code < low) {
      to = middle;
    } else if (code > high) {
      from = middle + 1;
    } else {
      return true;
    }
  }
  return false;
}
