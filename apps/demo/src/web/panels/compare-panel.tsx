import type { JSX } from 'preact';
import type { Comparison, Run } from '../../server/compare.js';

/** One sentence on whether the three ORMs gave the same response. */
export function Verdict({
  comparison: { agree, database },
}: {
  comparison: Comparison;
}): JSX.Element {
  return (
    <p class={agree ? 'verdict' : 'verdict differs'}>
      Knex, Sequelize and TypeORM {agree ? 'agree' : 'disagree'} on {database}
    </p>
  );
}

/** A line of the table, with a cell for each ORM. */
interface Line {
  readonly name: string;
  readonly cells: readonly (string | number | undefined)[];
  readonly isSame: boolean;
}

function areSame(values: readonly unknown[]): boolean {
  return new Set(values).size === 1;
}

/** The totals, and then the rows at each position. */
function linesOf(runs: readonly Run[]): Line[] {
  const totals = runs.map(({ body }) => body.page.total);
  const lines: Line[] = [{ name: 'Total', cells: totals, isSame: areSame(totals) }];
  const rowCount = Math.max(...runs.map(({ body }) => body.data.length));
  for (let index = 0; index < rowCount; index++) {
    const rows = runs.map(({ body }) => body.data[index]);
    lines.push({
      name: `Row ${index + 1}`,
      cells: rows.map((row) => (row ? `#${row.id}` : 'none')),
      isSame: areSame(rows.map((row) => JSON.stringify(row))),
    });
  }
  return lines;
}

/** The three ORMs' answers, side by side. */
export function ComparePanel({ comparison: { runs } }: { comparison: Comparison }): JSX.Element {
  return (
    <>
      <p class="muted">
        The request ran through each ORM. Rows show their ids, and are compared in full.
      </p>
      <table>
        <thead>
          <tr>
            <td />
            {runs.map(({ orm }) => (
              <th key={orm} scope="col">
                {orm}
              </th>
            ))}
            <th scope="col">Same</th>
          </tr>
        </thead>
        <tbody>
          {linesOf(runs).map(({ name, cells, isSame }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {runs.map(({ orm }, index) => (
                <td key={orm}>{cells[index]}</td>
              ))}
              <td class={isSame ? 'same' : 'differs'}>{isSame ? 'yes' : 'no'}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
