import { invalidValue, Refusal } from '../errors.js';
import { parseEmbedded } from './embedded-syntax.js';
import { parse } from './regexp-parser.generated.js';

/** Inclusive ranges of code points, in order and apart. */
export type Ranges = readonly (readonly [number, number])[];

type Tree<Leaf> =
  | Leaf
  | { readonly kind: 'choice'; readonly options: readonly Tree<Leaf>[] }
  | { readonly kind: 'sequence'; readonly items: readonly Tree<Leaf>[] }
  | {
      readonly kind: 'repeat';
      readonly item: Tree<Leaf>;
      readonly min: number;
      readonly max: number | null;
    };

/** Every class is written out as code points, so no engine's own tables decide what matches. */
export type Regexp = Tree<{ readonly kind: 'set'; readonly ranges: Ranges }>;

type Written = Tree<{
  readonly kind: 'set';
  readonly negated: boolean;
  readonly members: readonly (string | readonly [number, number])[];
}>;

/** PostgreSQL's largest count, and small enough that matching stays cheap. */
const MAX_SIZE = 255;
const LAST_CODE_POINT = 0x10ffff;

/** NUL and the surrogates are in no text. */
const NOT_CHARACTERS: Ranges = [
  [0, 0],
  [0xd800, 0xdfff],
];

const ADVICE =
  'It follows RFC 9485 and matches the whole string, so it has no ^ or $, and [0-9] in place of \\d.';

/** Throws a `Refusal` for anything but I-Regexp. */
export function parseRegexp(text: string): Regexp {
  const written = parseEmbedded(text, 'A pattern', ADVICE, parse) as Written;
  if (sizeOf(written) <= MAX_SIZE) {
    return resolve(written);
  }
  throw new Refusal(
    'limit_exceeded',
    `A pattern has at most ${MAX_SIZE} characters once its counts are written out.`,
  );
}

function sizeOf(node: Written): number {
  if (node.kind === 'set') {
    return 1;
  }
  if (node.kind === 'repeat') {
    return sizeOf(node.item) * Math.max(node.max ?? node.min, 1);
  }
  const children = node.kind === 'choice' ? node.options : node.items;
  return children.reduce((sum, child) => sum + sizeOf(child), children.length === 0 ? 1 : 0);
}

function resolve(node: Written): Regexp {
  switch (node.kind) {
    case 'set': {
      const listed = node.members.flatMap((member) =>
        typeof member === 'string' ? categoryRanges(member) : [member],
      );
      if (listed.some(([low, high]) => low > high)) {
        throw invalidValue('A range in the pattern runs backwards.');
      }
      return {
        kind: 'set',
        ranges: complement([...NOT_CHARACTERS, ...(node.negated ? listed : complement(listed))]),
      };
    }
    case 'repeat':
      if (node.max !== null && node.max < node.min) {
        throw invalidValue('A count in the pattern runs backwards.');
      }
      return { ...node, item: resolve(node.item) };
    case 'choice':
      return node.options.length === 1
        ? resolve(node.options[0] as Written)
        : { ...node, options: node.options.map(resolve) };
    case 'sequence':
      return node.items.length === 1
        ? resolve(node.items[0] as Written)
        : { ...node, items: node.items.map(resolve) };
  }
}

/** Takes ranges in any order. */
function complement(ranges: Ranges): Ranges {
  const gaps: [number, number][] = [];
  let next = 0;
  for (const [low, high] of [...ranges].sort((a, b) => a[0] - b[0])) {
    if (low > next) {
      gaps.push([next, low - 1]);
    }
    next = Math.max(next, high + 1);
  }
  if (next <= LAST_CODE_POINT) {
    gaps.push([next, LAST_CODE_POINT]);
  }
  return gaps;
}

const categories = /* @__PURE__ */ new Map<string, Ranges>();

function categoryRanges(category: string): Ranges {
  const cached = categories.get(category);
  if (cached !== undefined) {
    return cached;
  }
  const test = new RegExp(category, 'u');
  const ranges: [number, number][] = [];
  for (let code = 0; code <= LAST_CODE_POINT; code++) {
    if (!test.test(String.fromCodePoint(code))) {
      continue;
    }
    const last = ranges.at(-1);
    if (last?.[1] === code - 1) {
      last[1] = code;
    } else {
      ranges.push([code, code]);
    }
  }
  categories.set(category, ranges);
  return ranges;
}
