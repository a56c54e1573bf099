// The figures go to the standard output as Markdown, in the form that the docs have them.
import type { EngineName } from '../../dist/esm/databases/index.js';

/** Our median milliseconds, and the other side's. */
export type Times = readonly [ours: number, theirs: number];

/** For each request by its name, the times through each ORM. */
export type TimesByRequest = ReadonlyMap<string, readonly Times[]>;

/** The engines as the docs name them. */
export const ENGINE_TITLES: Readonly<Record<EngineName, string>> = {
  sqlite: 'SQLite',
  postgres: 'PostgreSQL',
  mysql: 'MariaDB',
};

/** To three significant digits, in microseconds or milliseconds. */
export function formatTime(millis: number): string {
  if (millis < 0.1) {
    return `${(millis * 1000).toPrecision(3)} µs`;
  }
  return `${Number(millis.toPrecision(3))} ms`;
}

/** Says where in the docs the next figures belong. */
export function printPlace(place: string): void {
  console.log(`\n<!-- ${place} -->`);
}

/** Prints a table whose columns are aligned. */
export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)),
  );
  const rule = widths.map((width) => '-'.repeat(width));
  console.log();
  for (const cells of [header, rule, ...rows]) {
    const padded = widths.map((width, column) => (cells[column] ?? '').padEnd(width));
    console.log(`| ${padded.join(' | ')} |`);
  }
}

/** Prints a column for each engine, from its figures by the names of their rows. */
export function printByEngine(
  title: string,
  columns: ReadonlyMap<EngineName, ReadonlyMap<string, string>>,
): void {
  const figures = [...columns.values()];
  const names = new Set(figures.flatMap((column) => [...column.keys()]));
  printTable(
    [title, ...[...columns.keys()].map((engine) => ENGINE_TITLES[engine])],
    [...names].map((name) => [name, ...figures.map((column) => column.get(name) ?? '')]),
  );
}

/** The geometric mean. A ratio below 1 counts as 1, so that a win cannot hide a loss. */
function meanWithoutWins(ratios: readonly number[]): number {
  let sumOfLogs = 0;
  for (const ratio of ratios) {
    sumOfLogs += Math.log(Math.max(1, ratio));
  }
  return Math.exp(sumOfLogs / ratios.length);
}

/** Prints an engine's ratios to hand-written SQL, and gives their mean for each ORM. */
export function printRatios(
  engine: EngineName,
  orms: readonly string[],
  results: TimesByRequest,
): number[] {
  const ratios = orms.map((): number[] => []);
  const rows: string[][] = [];
  for (const [name, timesByOrm] of results) {
    const row = [name];
    for (const [orm, [ours, byHand]] of timesByOrm.entries()) {
      ratios[orm]?.push(ours / byHand);
      row.push(`${(ours / byHand).toFixed(2)} (${formatTime(ours)})`);
    }
    rows.push(row);
  }
  const means = ratios.map(meanWithoutWins);
  const bold = (ratio: number): string => `**${ratio.toFixed(2)}**`;
  rows.push(['**Mean**', ...means.map(bold)]);
  rows.push(['**Worst**', ...ratios.map((all) => bold(Math.max(...all)))]);
  printTable([ENGINE_TITLES[engine], ...orms], rows);
  return means;
}
