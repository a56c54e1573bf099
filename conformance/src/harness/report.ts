import { CAPABILITIES } from '../vectors/index.js';
import type { Result } from './run.js';

const OUTCOMES = ['pass', 'fail', 'unsupported'] as const;
const LONGEST_LINE = 600;
const LABEL_WIDTH = 14;
const CELL_WIDTH = 13;

/** Control and format characters, unassigned code points, and Unicode's line separators. */
const UNPRINTABLE = /[\p{C}\p{Zl}\p{Zp}]/gu;

/** Cuts long lines and escapes controls, so that an implementation cannot act on the terminal. */
export function printable(text: string): string {
  return text.split('\n').map(printableLine).join('\n');
}

function printableLine(line: string): string {
  const shown = line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
  return shown.replace(UNPRINTABLE, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

/** The number of results with each of `OUTCOMES`. */
function tally(results: readonly Result[]): number[] {
  return OUTCOMES.map((outcome) => results.filter((result) => result.outcome === outcome).length);
}

function tableRow(label: string, cells: readonly (string | number)[]): string {
  return (
    label.padEnd(LABEL_WIDTH) + cells.map((cell) => String(cell).padStart(CELL_WIDTH)).join('')
  );
}

/** The failures, a table by capability, and a line of totals. */
export function report(name: string, results: readonly Result[]): string {
  const failures = results
    .filter(({ outcome }) => outcome === 'fail')
    .map(({ vector, reason = '' }) => `FAIL ${vector.id}\n${reason.replace(/^/gm, '  ')}\n`);
  const rows: string[] = [];
  for (const capability of CAPABILITIES) {
    const needing = results.filter(({ vector }) => vector.needs.includes(capability));
    if (needing.length > 0) {
      rows.push(tableRow(capability, tally(needing)));
    }
  }
  const [passed, failed, unsupported] = tally(results);
  const totals = `${name}: ${passed} passed, ${failed} failed, ${unsupported} unsupported`;
  return printable([...failures, tableRow('capability', OUTCOMES), ...rows, '', totals].join('\n'));
}
