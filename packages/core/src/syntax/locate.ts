import { FilterError, type Place, spanOf } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Pointer } from './read-json.js';
import { Box, type Range, runParser, type StartRule } from './run-parser.js';

/** The way from `root` to `target`, found by identity. */
export function pointerTo(root: unknown, target: object): Pointer | undefined {
  if (root === target) return [];
  if (typeof root !== 'object' || root === null) return undefined;
  for (const [key, child] of Object.entries(root)) {
    const rest = typeof child === 'object' ? pointerTo(child, target) : undefined;
    if (rest !== undefined) return [key, ...rest];
  }
  return undefined;
}

/**
 * Positions cost nothing until an error needs one. Then the text is parsed again, with each part of the tree
 * in a box that holds its range.
 */
export function placeFinder(text: string, rule: StartRule, param: string, limits: Limits): (pointer: Pointer) => Place {
  let boxed: unknown;
  return (pointer) => {
    boxed ??= parseBoxed(text, rule, param, limits);
    const { start, end } = innermostRange(boxed, pointer) ?? { start: 0, end: text.length };
    const span = spanOf(text, start, end);
    return rule === 'Json' ? { param, span, pointer: printPointer(pointer) } : { param, span };
  };
}

function parseBoxed(text: string, rule: StartRule, param: string, limits: Limits): unknown {
  try {
    return runParser(text, rule, param, limits, true);
  } catch (error) {
    // An object can serialise to a text that is past a limit. The span is then the whole text.
    if (error instanceof FilterError) return false;
    throw error;
  }
}

function innermostRange(boxed: unknown, pointer: Pointer): Range | undefined {
  const range = boxed instanceof Box ? boxed.range : undefined;
  const value = boxed instanceof Box ? boxed.value : boxed;
  const [key, ...rest] = pointer;
  if (key === undefined || typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return range;
  return innermostRange((value as Record<string | number, unknown>)[key], rest) ?? range;
}

function printPointer(pointer: Pointer): string {
  return pointer.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}
