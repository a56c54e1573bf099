// Reads the texts that `sort`, `select` and the other lists take, without the core's large parser.
import type { FunctionName, Operand, Path, SortTerm } from '@filterspec/core';
import { refuse, toText } from './value.js';

/**
 * One step of a path, which is one of three groups: a name in backticks, a bare name, or an index
 * such as `[0]`. A name starts the text or follows a dot, and an index cannot start it.
 */
const STEP = /(?:^|\.)(?:`((?:[^`]|``)*)`|([^.[`]+))|(?!^)\[(\d+)\]/gy;

/** A function's name and its argument, as in `sum(total)`. */
const CALL = /^(count|sum|min|max|avg|year|month|day)\((.*)\)$/s;

/** An optional minus, an operand and an optional suffix. Every text matches. */
const SORT_TERM = /^(-?)(.*?)(:nullsfirst)?$/s;

/** A text is always one path: a comma in it is part of a name, and cannot add a second term. */
function toPath(text: string): Path {
  const path: (string | number)[] = [];
  let lengthRead = 0;
  for (const [step, quotedName, bareName, index] of text.matchAll(STEP)) {
    const name = quotedName?.replaceAll('``', '`') ?? bareName;
    path.push(name ?? Number(index));
    lengthRead += step.length;
  }
  if (text === '' || lengthRead < text.length) {
    refuse(text, 'a path');
  }
  return path;
}

/** Reads a path or a call: `album.title`, `count()`. Throws `TypeError` for a malformed path. */
export function toOperand(text: string): Operand {
  const call = CALL.exec(toText(text));
  if (!call) {
    return toPath(text);
  }
  const fn = call[1] as FunctionName;
  const argument = call[2];
  if (!argument) {
    return { fn };
  }
  return { fn, field: toPath(argument) };
}

/** Reads a term such as `-price:nullsfirst`. Throws `TypeError` for a malformed path. */
export function toSortTerm(text: string): SortTerm {
  const [, minus, operand, nullsFirst] = SORT_TERM.exec(toText(text)) as string[];
  const term: SortTerm = { field: toOperand(operand as string), direction: minus ? 'desc' : 'asc' };
  if (nullsFirst) {
    return { ...term, nulls: 'first' };
  }
  return term;
}
