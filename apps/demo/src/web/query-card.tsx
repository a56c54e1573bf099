import type { FilterIssue } from '@filterspec/core';
import type { JSX } from 'preact';
import { Builder } from './builder/builder.js';
import { Editor } from './editor/editor.js';
import { Problems, toProblems } from './editor/problems.js';
import { EXAMPLES } from './examples.js';
import { Failure } from './failure.js';
import type { Scope } from './schema.js';
import type { View } from './url-state.js';

interface Props extends View {
  readonly scope: Scope | undefined;
  /** Loads the fields again. It is set only if they could not be loaded. */
  readonly retryFields: (() => void) | undefined;
  readonly issues: readonly FilterIssue[];
}

/** The filter, as text and in the visual builder, with its errors and the examples. */
export function QueryCard({ state, navigate, scope, retryFields, issues }: Props): JSX.Element {
  const problems = toProblems(state.filter, issues);
  const setFilter = (filter: string, burst?: string): void => navigate({ filter }, burst);
  return (
    <section class="card query" aria-label="Query">
      <div class="editor-row">
        <span class="prefix" aria-hidden="true">
          ?filter=
        </span>
        <Editor
          text={state.filter}
          scope={scope}
          problems={problems}
          onChange={(text) => setFilter(text, 'editor')}
        />
        <button
          type="button"
          class="quiet"
          onClick={() => navigate({ filter: '', q: '', sort: '' })}
        >
          Clear
        </button>
      </div>
      <Problems text={state.filter} problems={problems} onChange={setFilter} />
      <ul class="examples" aria-label="Examples">
        {EXAMPLES.map(({ name, filter, sort = '' }) => (
          <li key={name}>
            <button
              type="button"
              aria-pressed={filter === state.filter}
              onClick={() => navigate({ filter, sort, q: '' })}
            >
              {name}
            </button>
          </li>
        ))}
      </ul>
      {scope && <Builder text={state.filter} scope={scope} onChange={setFilter} />}
      {retryFields && <Failure what="the fields" retry={retryFields} />}
    </section>
  );
}
