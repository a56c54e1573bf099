import type { QueryBuilder } from '@filterspec/client';
import { FilterError, readUrl } from '@filterspec/client/read';
import type { JSX } from 'preact';
import type { Comparison } from '../../server/compare.js';
import { fetchJson } from '../api.js';
import { Failure } from '../failure.js';
import type { Scope } from '../schema.js';
import type { View } from '../url-state.js';
import { useRequest } from '../use-request.js';
import { clientCode } from './client-code.js';
import { Code } from './code.js';
import { ComparePanel, Verdict } from './compare-panel.js';
import { SqlPanel } from './sql-panel.js';
import { Tabs } from './tabs.js';

interface Props extends View {
  readonly scope: Scope | undefined;
  readonly url: string;
  readonly isRefused: boolean;
}

type ReadQuery = Pick<QueryBuilder, 'state' | 'url' | 'params'>;

const PANELS = ['Client', 'URL', 'JSON', 'SQL', 'Compare'];

function tryRead(url: string): ReadQuery | undefined {
  try {
    return readUrl(url);
  } catch (error) {
    if (error instanceof FilterError) {
      return undefined;
    }
    throw error;
  }
}

function fetchComparison(query: ReadQuery, signal: AbortSignal): Promise<Comparison> {
  return fetchJson('/api/compare', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(query.params()),
    signal,
  });
}

/** The tabs that show the request as client code, a URL, JSON and SQL, and compare the ORMs. */
export function Inspector({ state, navigate, scope, url, isRefused }: Props): JSX.Element {
  const panel = PANELS.includes(state.panel) ? state.panel : 'Client';
  const query = tryRead(url);
  const comparison = useRequest(url, async (signal) => query && fetchComparison(query, signal));
  const compared = isRefused || comparison.error ? undefined : comparison.value;

  const content = (): JSX.Element => {
    if (!query || isRefused) {
      return <p class="muted">Correct the request to see this.</p>;
    }
    if (panel === 'URL') {
      return <UrlPanel query={query} />;
    }
    if (panel === 'JSON') {
      return <JsonPanel query={query} />;
    }
    if (panel === 'Client' && scope) {
      return <Code label="Client code" text={clientCode(query.state, scope)} />;
    }
    if (comparison.error) {
      return <Failure what="the comparison" retry={comparison.retry} />;
    }
    if (!compared || panel === 'Client') {
      return <p class="muted">Loading…</p>;
    }
    if (panel === 'SQL') {
      return <SqlPanel comparison={compared} state={state} navigate={navigate} />;
    }
    return <ComparePanel comparison={compared} />;
  };

  return (
    <section class="inspector" aria-label="Behind the query" aria-busy={comparison.isLoading}>
      <Tabs names={PANELS} selected={panel} onSelect={(name) => navigate({ panel: name }, 'panel')}>
        {content()}
      </Tabs>
      {compared && <Verdict comparison={compared} />}
    </section>
  );
}

function UrlPanel({ query }: { query: ReadQuery }): JSX.Element {
  return (
    <>
      <p class="muted">The request in canonical form. Open it to see the response.</p>
      <a class="url" href={query.url()}>
        {query.url()}
      </a>
      <dl>
        {Object.entries(query.params()).map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

/** An array or an object of one to three short lines, such as a path or a number. */
const SMALL_JSON = /[[{]\n(?: +(?:"[^\n]*"|\d+),?\n){1,3} +[\]}]/g;

function JsonPanel({ query }: { query: ReadQuery }): JSX.Element {
  const text = JSON.stringify({ ...query.params(), filter: query.state.filter }, null, 2);
  // These read better on one line. JSON escapes a line break in a string, so no string changes.
  const compact = text.replace(SMALL_JSON, (lines) => lines.replace(/\n */g, ' '));
  return (
    <>
      <p class="muted">The same request as the body of POST /api/albums/query.</p>
      <Code label="JSON form" text={compact} />
    </>
  );
}
