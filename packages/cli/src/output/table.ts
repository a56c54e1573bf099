import type { Json, Row } from '@filterspec/core';
import stringWidth from 'string-width';
import { inert } from './text.js';

/** A column is padded to at most this width, so that one long cell does not widen every row. */
const MAX_COLUMN_WIDTH = 60;

/** The names, and the rule under them. */
const HEADER_LINES = 2;

/** Decimals and large integers arrive as strings, so a number is known by its text. */
const NUMBER = /^-?\d+(?:\.\d+)?$/;

/** Rows as aligned text, under the names of the first row. Numbers are aligned to the right. */
export function formatTable(rows: readonly Row[]): string {
  const names = Object.keys(rows[0] ?? {});
  const columns = names.map((name) => formatColumn(name, rows));
  const lines: string[] = [];
  for (let line = 0; line < HEADER_LINES + rows.length; line++) {
    const cells = columns.map((column) => column[line]);
    lines.push(cells.join('  ').trimEnd());
  }
  return lines.join('\n');
}

/** One column's part of each line, padded to the same width. */
function formatColumn(name: string, rows: readonly Row[]): string[] {
  const values = rows.map((row) => row[name] ?? null);
  const texts = [inert(name), ...values.map(cellOf)];
  const cells = texts.map((text) => ({ text, width: stringWidth(text) }));
  let widest = 0;
  for (const { width } of cells) {
    widest = Math.max(widest, width);
  }
  const columnWidth = Math.min(widest, MAX_COLUMN_WIDTH);
  const isNumeric = values.every((value) => value === null || NUMBER.test(cellOf(value)));
  const [heading, ...body] = cells.map(({ text, width }) => {
    const padding = ' '.repeat(Math.max(0, columnWidth - width));
    return isNumeric ? padding + text : text + padding;
  });
  return [heading as string, '-'.repeat(columnWidth), ...body];
}

function cellOf(value: Json): string {
  if (value === null) {
    return 'NULL';
  }
  if (typeof value === 'object') {
    return inert(JSON.stringify(value));
  }
  return inert(String(value));
}
