import { FilterError, type Place, spanOf } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Pointer } from './json-refusal.js';
import { Box, type Range, runParser, type StartRule } from './run-parser.js';

/** The way from `root` to `target`, found by identity. */
export function pointerTo(root: unknown, target: object): Pointer | undefined {
  if (root === target) {
    return [];
  }
  if (typeof root !== 'object' || root === null) {
    return undefined;
  }
  for (const [key, child] of Object.entries(root)) {
    const rest = typeof child === 'object' ? pointerTo(child, target) : undefined;
    if (rest !== undefined) {
      return [key, ...rest];
    }
  }
  return undefined;
}

/**
 * Positions cost nothing until an error needs one. Then the text is parsed again, with each part of the tree
 * in a box that holds its range.
 */
export function placeFinder(
  text: string,
  rule: StartRule,
  param: string,
  limits: Limits,
): (pointer: Pointer) => Place {
  let boxed: unknown;
  return (pointer) => {
    boxed ??= parseBoxed(text, rule, param, limits);
    const { range = { start: 0, end: text.length }, steps } = follow(boxed, pointer);
    const span = spanOf(text, range.start, range.end);
    return rule === 'Json'
      ? { param, span, pointer: printPointer(pointer.slice(0, steps)) }
      : { param, span };
  };
}

function parseBoxed(text: string, rule: StartRule, param: string, limits: Limits): unknown {
  try {
    return runParser(text, rule, param, limits, true);
  } catch (error) {
    // An object can serialise to a text that is past a limit. The span is then the whole text.
    if (error instanceof FilterError) {
      return false;
    }
    throw error;
  }
}

/** Goes as far along the pointer as the tree does: a shorthand has fewer parts than the node that it stands for. */
function follow(boxed: unknown, pointer: Pointer): { range: Range | undefined; steps: number } {
  let range: Range | undefined;
  let part = boxed;
  for (let steps = 0; ; steps++) {
    if (part instanceof Box) {
      [range, part] = [part.range, part.value];
    }
    const key = pointer[steps];
    if (
      key === undefined ||
      typeof part !== 'object' ||
      part === null ||
      !Object.hasOwn(part, key)
    ) {
      return { range, steps };
    }
    part = Reflect.get(part, key);
  }
}

function printPointer(pointer: Pointer): string {
  return pointer
    .map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`)
    .join('');
}
