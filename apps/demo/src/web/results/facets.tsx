import { and } from '@filterspec/client';
import { type Filter, printFilter } from '@filterspec/core';
import type { JSX } from 'preact';
import { type AlbumPage, tryParse } from '../api.js';
import type { View } from '../url-state.js';
import type { Request } from '../use-request.js';

const FACETS = [
  { path: 'genre', title: 'Genre', op: 'eq' },
  { path: 'formats', title: 'Format', op: 'has' },
  { path: 'artist.country', title: 'Country', op: 'eq' },
  { path: 'tags', title: 'Tag', op: 'has' },
] as const;

/** The conditions that a filter joins with `and`. A facet's button adds or removes one. */
function termsOf(filter: Filter | undefined): readonly Filter[] {
  if (filter === undefined || filter.op === 'true') {
    return [];
  }
  return filter.op === 'and' ? filter.args : [filter];
}

/** Each facet's values with their counts, as buttons that narrow the filter. */
export function Facets({
  state,
  navigate,
  albums,
}: View & { albums: Request<AlbumPage> }): JSX.Element {
  const filter = tryParse(state.filter);
  const terms = termsOf(filter);
  const without = (term: Filter): Filter[] =>
    terms.filter((other) => printFilter(other) !== printFilter(term));
  const isOn = (term: Filter): boolean => without(term).length < terms.length;
  const toggle = (term: Filter): void => {
    const next = isOn(term) ? without(term) : [...terms, term];
    const text = next.length > 0 ? printFilter(and(...next)) : '';
    navigate({ filter: text });
  };

  return (
    <section class="facets" aria-label="Facets" aria-busy={albums.isLoading}>
      {FACETS.map(({ path, title, op }) => {
        const counts: readonly { value: string | null; count: number }[] =
          albums.value?.facets[path] ?? [];
        return (
          <div key={path}>
            <h2 id={`facet-${path}`}>{title}</h2>
            {counts.length === 0 && <p class="muted">{albums.value ? 'No values' : '…'}</p>}
            <ul aria-labelledby={`facet-${path}`}>
              {counts.map(({ value, count }) => {
                const term: Filter = { op, field: path.split('.'), value };
                // The server lists the commonest value first.
                const percentOfLargest = (100 * count) / (counts[0]?.count ?? count);
                return (
                  <li key={value}>
                    <button
                      type="button"
                      aria-pressed={isOn(term)}
                      disabled={!filter}
                      onClick={() => toggle(term)}
                    >
                      <span class="bar" style={{ width: `${percentOfLargest}%` }} />
                      <span class={value === null ? 'null' : ''}>{value ?? 'unknown'}</span>{' '}
                      <span class="count">{count}</span>
                    </button>
                  </li>
                );
              })}
            </ul>
          </div>
        );
      })}
    </section>
  );
}
