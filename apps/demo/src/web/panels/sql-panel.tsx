import type { JSX } from 'preact';
import type { Comparison, Run } from '../../server/compare.js';
import type { View } from '../url-state.js';
import { Code } from './code.js';

/** Quoted text, a parenthesis, or a clause's keyword. Quotes match so that their insides do not. */
const CLAUSE_PIECE =
  /'[^']*'|"[^"]*"|`[^`]*`|[()]| (FROM|WHERE|AND|OR|LEFT JOIN|GROUP BY|ORDER BY|LIMIT)(?= )/g;

/** A string, a parenthesis, or `FROM`. */
const FROM_PIECE = /'[^']*'|[()]| FROM /g;

/** A select list of this many characters or more is folded away. */
const LONG_SELECT_LIST = 120;

/** Breaks the line before each clause, and indents it by its depth in parentheses. */
function breakLines(sql: string): string {
  let depth = 0;
  return sql.replace(CLAUSE_PIECE, (piece, keyword?: string) => {
    if (keyword) {
      const indent = '  '.repeat(Math.max(depth, 0));
      return `\n${indent}${keyword}`;
    }
    if (piece === '(') {
      depth += 1;
    } else if (piece === ')') {
      depth -= 1;
    }
    return piece;
  });
}

/** Splits a statement before its outermost `FROM`. */
function splitAtFrom(sql: string): [columns: string, rest: string] {
  let depth = 0;
  for (const match of sql.matchAll(FROM_PIECE)) {
    const [piece] = match;
    if (piece === '(') {
      depth += 1;
    } else if (piece === ')') {
      depth -= 1;
    } else if (piece === ' FROM ' && depth === 0) {
      return [sql.slice(0, match.index), sql.slice(match.index + 1)];
    }
  }
  return ['', sql];
}

/** A select list converts each column to a portable form. A long one would bury the conditions. */
function Statement({ label, sql }: { label: string; sql: string }): JSX.Element {
  const [columns, rest] = splitAtFrom(sql);
  if (columns.length < LONG_SELECT_LIST) {
    return <Code label={label} text={breakLines(sql)} />;
  }
  return (
    <>
      <details class="columns">
        <summary>SELECT …</summary>
        <Code label={`Columns of ${label}`} text={columns} />
      </details>
      <Code label={label} text={breakLines(rest)} />
    </>
  );
}

/** The statements that the chosen ORM ran, with their values and the database's plans. */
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
