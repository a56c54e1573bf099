import { FilterError, fetchPage } from '@filterspec/client/fetch';
import type { Description } from '@filterspec/http';
import type { JSX } from 'preact';
import { albumQuery, fetchJson } from './api.js';
import { Inspector } from './panels/inspector.js';
import { QueryCard } from './query-card.js';
import { Facets } from './results/facets.js';
import { Results } from './results/results.js';
import { scopeOf } from './schema.js';
import { useUrlState } from './url-state.js';
import { useRequest } from './use-request.js';

/** The whole page. It loads the albums and the description, and passes them down. */
export function App(): JSX.Element {
  const [state, navigate] = useUrlState();
  const query = albumQuery(state);
  const albums = useRequest(query.url(), (signal) => fetchPage(query, { signal }));
  const description = useRequest('', (signal) =>
    fetchJson<Description>('/api/description', { signal }),
  );
  const scope = description.value && scopeOf(description.value);
  const issues = albums.error instanceof FilterError ? albums.error.errors : [];
  const shared = { state, navigate };

  return (
    <>
      <header class="masthead">
        <h1>
          <a href="/">filterspec</a>
        </h1>
        <p>
          One <code>?filter=</code>, the same rows from Knex, Sequelize and TypeORM.
        </p>
        <p class="note">A record shop of generated data</p>
      </header>
      <main>
        <QueryCard
          {...shared}
          scope={scope}
          retryFields={description.error ? description.retry : undefined}
          issues={issues}
        />
        <Results {...shared} albums={albums} issues={issues} />
        <Facets {...shared} albums={albums} />
        <Inspector {...shared} scope={scope} url={query.url()} isRefused={issues.length > 0} />
      </main>
    </>
  );
}
