import type { JSX } from 'preact';
import type { Comparison, Run } from '../../server/compare.js';
import type { View } from '../url-state.js';
import { Code } from './code.js';

/** Breaks the line before each clause, outside quotes. */
function wrap(sql: string): string {
  const piece = /'[^']*'|"[^"]*"|`[^`]*`| (FROM|WHERE|AND|OR|LEFT JOIN|GROUP BY|ORDER BY|LIMIT)(?= )/g;
  return sql.replace(piece, (text, word?: string) => (word ? `\n${/^(AND|OR)$/.test(word) ? '  ' : ''}${word}` : text));
}

export function SqlPanel({ comparison, state, navigate }: View & { comparison: Comparison }): JSX.Element {
  const { runs, database } = comparison;
  const run = runs.find(({ orm }) => orm === state.orm) ?? (runs[0] as Run);
  return (
    <>
      <p class="switch">
        {runs.map(({ orm }) => (
          <button type="button" key={orm} aria-pressed={orm === run.orm} onClick={() => navigate({ orm })}>
            {orm}
          </button>
        ))}
        <span class="muted">on {database}</span>
      </p>
      {run.statements.map(({ sql, params, plan }, index) => (
        <details key={sql} open={index === 0}>
          <summary>
            Statement {index + 1} of {run.statements.length}
          </summary>
          <Code label={`Statement ${index + 1}`} text={wrap(sql)} />
          <dl>
            <div>
              <dt>values</dt>
              <dd>{JSON.stringify(params)}</dd>
            </div>
            <div>
              <dt>plan</dt>
              <dd>{plan.join('\n')}</dd>
            </div>
          </dl>
        </details>
      ))}
    </>
  );
}
