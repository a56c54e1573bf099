import type { FunctionName, Operand, Path, SortTerm } from '@filterspec/core';
import { refuse, toText } from './value.js';

const STEP = /(?:^|\.)(?:`((?:[^`]|``)*)`|([^.[`]+))|(?!^)\[(\d+)\]/gy;

/** A text gives one term, whatever it holds: a comma in it is part of a name. */
function toPath(text: string): Path {
  const path: (string | number)[] = [];
  const rest = text.replace(STEP, (_, quoted?: string, bare?: string, index?: string) => {
    path.push(quoted?.replaceAll('``', '`') ?? bare ?? +(index as string));
    return '';
  });
  return rest || !text ? refuse(text, 'a path') : path;
}

export function toOperand(text: string): Operand {
  const [, fn, inside] =
    /^(count|sum|min|max|avg|year|month|day)\((.*)\)$/s.exec(toText(text)) ?? [];
  return fn ? { fn: fn as FunctionName, ...(inside && { field: toPath(inside) }) } : toPath(text);
}

export function toSortTerm(text: string): SortTerm {
  const [, minus, operand, nulls] = /^(-?)(.*?)(:nullsfirst)?$/s.exec(toText(text)) as string[];
  return {
    field: toOperand(operand as string),
    direction: minus ? 'desc' : 'asc',
    ...(nulls && { nulls: 'first' }),
  };
}
