import type { FilterIssue, Span } from '@filterspec/core';
import stringWidth from 'string-width';
import { inert } from './text.js';

/** The most code points that are shown before a fault, of it, and after it. */
const CONTEXT = 36;

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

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

/** The line on which `span` starts, cut to the part around it, and a line of carets. */
function excerpt(source: string, span: Span): string[] {
  // A span counts code points, and a string's own indexes count UTF-16 units.
  const chars = Array.from(source);
  const faultStart = Math.min(span.start, chars.length);
  const line = lineAround(chars, faultStart);
  const faultEnd = Math.min(span.end, line.end, faultStart + CONTEXT);
  const shownStart = Math.max(line.start, faultStart - CONTEXT);
  const shownEnd = Math.min(line.end, faultEnd + CONTEXT);
  const show = (start: number, end: number): string =>
    inert(chars.slice(start, end).join('').replaceAll('\t', ' '));

  const gutter = LINE_BREAK.test(source) ? `${line.number} | ` : '';
  const cutBefore = shownStart > line.start ? '...' : '';
  const cutAfter = shownEnd < line.end ? '...' : '';
  const beforeFault = `  ${gutter}${cutBefore}${show(shownStart, faultStart)}`;
  const caretCount = Math.max(1, stringWidth(show(faultStart, faultEnd)));
  return [
    beforeFault + show(faultStart, shownEnd) + cutAfter,
    ' '.repeat(stringWidth(beforeFault)) + '^'.repeat(caretCount),
  ];
}

function lineAround(
  chars: readonly string[],
  position: number,
): { start: number; end: number; number: number } {
  const start = chars.slice(0, position).findLastIndex((char) => LINE_BREAK.test(char)) + 1;
  const nextBreak = chars.findIndex((char, index) => index >= position && LINE_BREAK.test(char));
  const end = nextBreak === -1 ? chars.length : nextBreak;
  const textBefore = chars.slice(0, start).join('');
  return { start, end, number: textBefore.split(LINE_BREAK).length };
}
