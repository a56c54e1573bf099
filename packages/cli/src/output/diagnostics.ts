import type { FilterIssue, Span } from '@filterspec/core';
import stringWidth from 'string-width';
import { inert } from './text.js';

/** Code points shown on each side of a fault, and of the fault itself. */
const CONTEXT = 36;

const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** An issue with carets under its place in `source`, the value of its parameter. */
export function formatIssue(
  { code, param, message, span, suggestions }: FilterIssue,
  source: string | undefined,
): string {
  const lines = [`${code} in ${inert(param)}: ${inert(message)}`];
  if (source) {
    lines.push(...excerpt(source, span));
  }
  if (suggestions.length > 0) {
    lines.push(`  Try: ${suggestions.map(inert).join('  or  ')}`);
  }
  return lines.join('\n');
}

function excerpt(source: string, span: Span): string[] {
  const chars = Array.from(source);
  const start = Math.min(span.start, chars.length);
  const lineStart = chars.slice(0, start).findLastIndex((char) => LINE_BREAK.test(char)) + 1;
  const nextBreak = chars.findIndex((char, i) => i >= start && LINE_BREAK.test(char));
  const lineEnd = nextBreak === -1 ? chars.length : nextBreak;
  const end = Math.min(span.end, lineEnd, start + CONTEXT);
  const [from, to] = [Math.max(lineStart, start - CONTEXT), Math.min(lineEnd, end + CONTEXT)];
  const show = (first: number, last: number): string =>
    inert(chars.slice(first, last).join('').replaceAll('\t', ' '));

  const lineNumber = chars
    .slice(0, lineStart)
    .join('')
    .split(/\r\n|[\n\r\u2028\u2029]/).length;
  const gutter = LINE_BREAK.test(source) ? `${lineNumber} | ` : '';
  const before = `  ${gutter}${from > lineStart ? '...' : ''}${show(from, start)}`;
  const carets = '^'.repeat(Math.max(1, stringWidth(show(start, end))));
  return [
    `${before}${show(start, to)}${to < lineEnd ? '...' : ''}`,
    ' '.repeat(stringWidth(before)) + carets,
  ];
}
