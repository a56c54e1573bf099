import { CAPABILITIES } from '../vectors/index.js';
import type { Result } from './run.js';

const OUTCOMES = ['pass', 'fail', 'unsupported'] as const;
const LONGEST_LINE = 600;

/** An implementation's output is shown as text: nothing in it may act on the terminal. */
export function printable(text: string): string {
  return text
    .split('\n')
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line))
    .map((line) =>
      line.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`),
    )
    .join('\n');
}

function tally(results: readonly Result[]): number[] {
  return OUTCOMES.map((outcome) => results.filter((result) => result.outcome === outcome).length);
}

function tableRow(label: string, cells: readonly (string | number)[]): string {
  return label.padEnd(14) + cells.map((cell) => String(cell).padStart(13)).join('');
}

/** The failures, a table by capability, and a line of totals. */
export function report(name: string, results: readonly Result[]): string {
  const failures = results
    .filter(({ outcome }) => outcome === 'fail')
    .map(({ vector, reason = '' }) => `FAIL ${vector.id}\n${reason.replace(/^/gm, '  ')}\n`);
  const rows = CAPABILITIES.flatMap((capability) => {
    const needing = results.filter(({ vector }) => vector.needs.includes(capability));
    return needing.length === 0 ? [] : [tableRow(capability, tally(needing))];
  });
  const [passed, failed, unsupported] = tally(results);
  const totals = `${name}: ${passed} passed, ${failed} failed, ${unsupported} unsupported`;
  return printable([...failures, tableRow('capability', OUTCOMES), ...rows, '', totals].join('\n'));
}
