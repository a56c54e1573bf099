import type { JSX } from 'preact';
import type { Comparison, Run } from '../../server/compare.js';
import type { View } from '../url-state.js';
import { Code } from './code.js';

/** Breaks the line before each clause, outside quotes, and indents it by its depth in parentheses. */
function wrap(sql: string): string {
  const piece =
    /'[^']*'|"[^"]*"|`[^`]*`|[()]| (FROM|WHERE|AND|OR|LEFT JOIN|GROUP BY|ORDER BY|LIMIT)(?= )/g;
  let depth = 0;
  return sql.replace(piece, (text, word?: string) => {
    if (text === '(' || text === ')') {
      depth += text === '(' ? 1 : -1;
    }
    return word ? `\n${'  '.repeat(Math.max(depth, 0))}${word}` : text;
  });
}

/** The select list converts each column to a portable form, and would bury the conditions. */
function split(sql: string): [columns: string, rest: string] {
  let depth = 0;
  for (const { 0: piece, index } of sql.matchAll(/'[^']*'|[()]| FROM /g)) {
    if (piece === '(' || piece === ')') {
      depth += piece === '(' ? 1 : -1;
    } else if (piece === ' FROM ' && depth === 0) {
      return [sql.slice(0, index), sql.slice(index + 1)];
    }
  }
  return ['', sql];
}

function Statement({ label, sql }: { label: string; sql: string }): JSX.Element {
  const [columns, rest] = split(sql);
  if (columns.length < 120) {
    return <Code label={label} text={wrap(sql)} />;
  }
  return (
    <>
      <details class="columns">
        <summary>SELECT …</summary>
        <Code label={`Columns of ${label}`} text={columns} />
      </details>
      <Code label={label} text={wrap(rest)} />
    </>
  );
}

export function SqlPanel({
  comparison,
  state,
  navigate,
}: View & { comparison: Comparison }): JSX.Element {
  const { runs, database } = comparison;
  const run = runs.find(({ orm }) => orm === state.orm) ?? (runs[0] as Run);
  return (
    <>
      <p class="switch">
        {runs.map(({ orm }) => (
          <button
            type="button"
            key={orm}
            aria-pressed={orm === run.orm}
            onClick={() => navigate({ orm })}
          >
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
          <Statement label={`Statement ${index + 1}`} sql={sql} />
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
