import type { FilterIssue } from '@filterspec/core';
import type { JSX } from 'preact';

/** An error in the filter, with its place as the editor counts it. */
export interface Problem {
  readonly from: number;
  readonly to: number;
  readonly message: string;
  readonly suggestions: readonly string[];
}

/**
 * The issues that are about the filter. The server's spans count code points and the editor counts
 * UTF-16 units, so they differ after an emoji.
 */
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

const MAX_SUGGESTIONS = 5;

function withSuggestion(text: string, { from, to }: Problem, suggestion: string): string {
  // For `genre eq 'jaz'` the server suggests `Jazz`, without the quotes that its span covers.
  const needsQuotes = /^['"]/.test(text.slice(from, to)) && !suggestion.startsWith("'");
  const replacement = needsQuotes ? `'${suggestion.replaceAll("'", "''")}'` : suggestion;
  return text.slice(0, from) + replacement + text.slice(to);
}

/** Each error's message, with a button for each suggestion. */
export function Problems({ text, problems, onChange }: Props): JSX.Element {
  const fix = (problem: Problem, suggestion: string): void =>
    onChange(withSuggestion(text, problem, suggestion));
  return (
    <div id="problems" class="problems" aria-live="polite">
      {problems.map((problem) => (
        <p key={`${problem.from} ${problem.message}`}>
          {problem.message}
          {problem.suggestions.slice(0, MAX_SUGGESTIONS).map((suggestion) => (
            <button type="button" key={suggestion} onClick={() => fix(problem, suggestion)}>
              Use <code>{suggestion}</code>
            </button>
          ))}
        </p>
      ))}
    </div>
  );
}
