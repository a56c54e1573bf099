import type { Json, Row } from '@filterspec/core';
import stringWidth from 'string-width';
import { inert } from './text.js';

/** Wider cells push the rest of their own row along, and no other. */
const MAX_PADDING = 60;

export function formatTable(rows: readonly Row[]): string {
  const names = Object.keys(rows[0] ?? {});
  const columns = names.map((name) => {
    const values = rows.map((row) => row[name] ?? null);
    const cells = [inert(name), ...values.map(cellOf)];
    const widths = cells.map((cell) => stringWidth(cell));
    const width = Math.min(
      MAX_PADDING,
      widths.reduce((a, b) => Math.max(a, b)),
    );
    const isNumeric = values.every(
      (value) => value === null || /^-?\d+(?:\.\d+)?$/.test(cellOf(value)),
    );
    const padded = cells.map((cell, i) => {
      const padding = ' '.repeat(Math.max(0, width - (widths[i] as number)));
      return isNumeric ? padding + cell : cell + padding;
    });
    return padded.toSpliced(1, 0, '-'.repeat(width));
  });
  return Array.from({ length: rows.length + 2 }, (_, i) =>
    columns
      .map((cells) => cells[i])
      .join('  ')
      .trimEnd(),
  ).join('\n');
}

function cellOf(value: Json): string {
  if (value === null) {
    return 'NULL';
  }
  return inert(typeof value === 'object' ? JSON.stringify(value) : String(value));
}
