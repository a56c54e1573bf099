import type { FilterIssue } from '@filterspec/core';
import type { JSX } from 'preact';
import { type AlbumPage, PAGE_SIZES } from '../api.js';
import { Failure } from '../failure.js';
import { Select } from '../select.js';
import type { View } from '../url-state.js';
import type { Request } from '../use-request.js';
import { Table } from './table.js';

interface Props extends View {
  readonly albums: Request<AlbumPage>;
  readonly issues: readonly FilterIssue[];
}

function summary({ value, error }: Request<AlbumPage>): string {
  if (error) {
    return 'Albums';
  }
  if (!value) {
    return 'Loading…';
  }
  const { total } = value.page;
  const noun = total === 1 ? 'album' : 'albums';
  return `${total.toLocaleString('en')} ${noun}`;
}

/** The matching albums, with their total, the keyword search and the pager. */
export function Results(props: Props): JSX.Element {
  const { state, navigate, albums } = props;
  const page = albums.error ? undefined : albums.value?.page;
  // `aria-disabled`, since a `disabled` button would lose the focus on reaching the last page.
  const pager = (name: string, changes: { after: string; before: string }): JSX.Element => {
    const isOff = albums.isLoading || !(changes.after || changes.before);
    const turnPage = (): void => {
      if (!isOff) {
        navigate({ ...changes, open: '' });
      }
    };
    return (
      <button type="button" aria-disabled={isOff} onClick={turnPage}>
        {name}
      </button>
    );
  };

  return (
    <section class="card results" aria-label="Results" aria-busy={albums.isLoading}>
      <div class="toolbar">
        <h2 aria-live="polite">{summary(albums)}</h2>
        <input
          type="search"
          aria-label="Keywords"
          placeholder="Search titles, artists, tracks"
          value={state.q}
          onInput={({ currentTarget }) => navigate({ q: currentTarget.value }, 'keywords')}
        />
      </div>
      <Body {...props} />
      <nav class="toolbar" aria-label="Pages">
        <span class="muted">
          <Select
            label="Albums on a page"
            options={PAGE_SIZES}
            value={state.limit || PAGE_SIZES[0]}
            onChange={(limit) => navigate({ limit })}
          />{' '}
          a page
        </span>
        <span class="pager">
          {pager('Previous', { after: '', before: page?.prev ?? '' })}
          {pager('Next', { after: page?.next ?? '', before: '' })}
        </span>
      </nav>
    </section>
  );
}

function Body({ state, navigate, albums, issues }: Props): JSX.Element {
  const { value, error } = albums;
  const reset = (
    <button type="button" onClick={() => navigate({ filter: '', q: '', sort: '', limit: '' })}>
      Show all albums
    </button>
  );
  // The filter's own issues are shown under the editor.
  const others = issues.filter(({ param }) => param !== 'filter');

  if (error && issues.length === 0) {
    return <Failure what="the albums" retry={albums.retry} />;
  }
  if (others.length > 0 || (error && !value)) {
    const reasons = others.map(({ param, message }) => `${param}: ${message}`).join(' ');
    return (
      <div class="notice" role="alert">
        <strong>The server refused this request</strong>
        <p>{reasons || 'The filter has a mistake.'}</p>
        {reset}
      </div>
    );
  }
  if (!value) {
    return <div class="skeleton" />;
  }
  const hasAlbums = value.data.length > 0;
  return (
    <>
      {error && <p class="stale">The filter has a mistake. These are the last results.</p>}
      {hasAlbums && <Table state={state} navigate={navigate} albums={value.data} />}
      {!hasAlbums && (
        <div class="notice">
          <strong>No albums match</strong>
          <p>Loosen a condition, or start again.</p>
          {reset}
        </div>
      )}
    </>
  );
}
