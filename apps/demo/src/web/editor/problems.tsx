import type { FilterIssue } from '@filterspec/core';
import type { JSX } from 'preact';

export interface Problem {
  readonly from: number;
  readonly to: number;
  readonly message: string;
  readonly suggestions: readonly string[];
}

/** A span counts code points, and the editor counts UTF-16 units. */
export function toProblems(text: string, issues: readonly FilterIssue[]): Problem[] {
  const offset = (codePoints: number): number => [...text].slice(0, codePoints).join('').length;
  return issues
    .filter(({ param }) => param === 'filter')
    .map(({ span, message, suggestions }) => ({
      from: offset(span.start),
      to: offset(span.end),
      message,
      suggestions,
    }));
}

interface Props {
  readonly text: string;
  readonly problems: readonly Problem[];
  onChange(text: string): void;
}

export function Problems({ text, problems, onChange }: Props): JSX.Element {
  const fix = ({ from, to }: Problem, suggestion: string): void => {
    // A suggested value comes without its quotes.
    const isQuoted = /^['"]/.test(text.slice(from, to)) && !suggestion.startsWith("'");
    onChange(
      text.slice(0, from) +
        (isQuoted ? `'${suggestion.replaceAll("'", "''")}'` : suggestion) +
        text.slice(to),
    );
  };
  return (
    <div id="problems" class="problems" aria-live="polite">
      {problems.map((problem) => (
        <p key={`${problem.from} ${problem.message}`}>
          {problem.message}
          {problem.suggestions.slice(0, 5).map((suggestion) => (
            <button type="button" key={suggestion} onClick={() => fix(problem, suggestion)}>
              Use <code>{suggestion}</code>
            </button>
          ))}
        </p>
      ))}
    </div>
  );
}
