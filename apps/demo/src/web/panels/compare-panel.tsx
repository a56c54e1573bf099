import type { JSX } from 'preact';
import type { Comparison } from '../../server/compare.js';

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

export function ComparePanel({ comparison: { runs } }: { comparison: Comparison }): JSX.Element {
  const length = Math.max(...runs.map(({ body }) => body.data.length));
  const lines = [
    {
      name: 'Total',
      cells: runs.map(({ body }) => body.page.total),
      values: runs.map(({ body }) => body.page.total),
    },
    ...Array.from({ length }, (_, index) => ({
      name: `Row ${index + 1}`,
      cells: runs.map(({ body }) => (body.data[index] ? `#${body.data[index].id}` : 'none')),
      values: runs.map(({ body }) => JSON.stringify(body.data[index])),
    })),
  ];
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
          {lines.map(({ name, cells, values }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {runs.map(({ orm }, index) => (
                <td key={orm}>{cells[index]}</td>
              ))}
              {new Set<unknown>(values).size === 1 ? (
                <td class="same">yes</td>
              ) : (
                <td class="differs">no</td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
