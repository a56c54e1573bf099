// The AST has no positions, so a valid request pays nothing for them. When an error needs one, the
// text is parsed again, with each part of the tree in a `Box` that holds its range.
import { FilterError, type Place, spanOf } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Pointer } from './json-refusal.js';
import { Box, type Range, type StartRule } from './parser-host.js';
import { runParser } from './run-parser.js';

/** Gives the place in the text of the part of the tree at `pointer`. */
export type PlaceFinder = (pointer: Pointer) => Place;

/** Stands for a tree with no parts, so that every span is the whole text. */
const NO_TREE = {};

/** The keys that lead from `root` to the very object `target`, or undefined if it is not there. */
export function pointerTo(root: unknown, target: object): Pointer | undefined {
  if (root === target) {
    return [];
  }
  if (typeof root !== 'object' || root === null) {
    return undefined;
  }
  for (const [key, child] of Object.entries(root)) {
    const rest = pointerTo(child, target);
    if (rest !== undefined) {
      return [key, ...rest];
    }
  }
  return undefined;
}

/** Makes a `PlaceFinder` for a text. It parses the text once, when it is first called. */
export function placeFinder(
  text: string,
  rule: StartRule,
  param: string,
  limits: Limits,
): PlaceFinder {
  let boxed: unknown;
  return (pointer) => {
    boxed ??= parseBoxed(text, rule, param, limits);
    const { range, steps } = follow(boxed, pointer);
    const span = spanOf(text, range?.start, range?.end);
    if (rule !== 'Json') {
      return { param, span };
    }
    return { param, span, pointer: printPointer(pointer.slice(0, steps)) };
  };
}

function parseBoxed(text: string, rule: StartRule, param: string, limits: Limits): unknown {
  try {
    return runParser(text, rule, param, limits, true);
  } catch (error) {
    // A filter that came as an object was never parsed, and its text may be empty or past a limit.
    if (error instanceof FilterError) {
      return NO_TREE;
    }
    throw error;
  }
}

/**
 * Goes as far along the pointer as the tree does, and gives the range of the last box on the way.
 * The tree can end early: the shorthand `"album.title"` is one string, but two steps in the AST.
 */
function follow(boxed: unknown, pointer: Pointer): { range: Range | undefined; steps: number } {
  let range: Range | undefined;
  let part = boxed;
  for (let steps = 0; ; steps++) {
    if (part instanceof Box) {
      range = part.range;
      part = part.value;
    }
    const key = pointer[steps];
    if (key === undefined || !hasKey(part, key)) {
      return { range, steps };
    }
    part = part[key];
  }
}

function hasKey(part: unknown, key: string | number): part is Record<string | number, unknown> {
  return typeof part === 'object' && part !== null && Object.hasOwn(part, key);
}

/** Writes a JSON Pointer (RFC 6901), such as `/args/0/field`. */
function printPointer(pointer: Pointer): string {
  let text = '';
  for (const key of pointer) {
    const escaped = String(key).replaceAll('~', '~0').replaceAll('/', '~1');
    text += `/${escaped}`;
  }
  return text;
}
