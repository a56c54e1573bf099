import type { JSX } from 'preact';
import type { Album } from '../api.js';
import type { View } from '../url-state.js';
import { AlbumRows } from './album-rows.js';

/** A `wide` column is left out on a phone, where an album's details show it. */
const COLUMNS = [
  { title: 'Album', term: 'title', style: '' },
  { title: 'Artist', term: 'artist.name', style: 'wide' },
  { title: 'Genre', term: 'genre', style: 'wide' },
  { title: 'Released', term: 'released', style: 'wide' },
  { title: 'Rating', term: 'rating', style: 'numeric' },
  { title: 'Price', term: 'price', style: 'numeric' },
  { title: 'Tracks', term: 'count(tracks)', style: 'numeric wide' },
];

/** The values of `aria-sort`. */
type Order = 'none' | 'ascending' | 'descending';

const ARROWS: Readonly<Record<Order, string>> = { none: '', ascending: ' ↑', descending: ' ↓' };

/** Only the first term of a sort is shown in the headings. */
function orderOf(term: string, sort: string): Order {
  const [first] = sort.split(',');
  if (first === term) {
    return 'ascending';
  }
  return first === `-${term}` ? 'descending' : 'none';
}

/** A click on a heading goes from ascending to descending, and then to the default order. */
function nextSort(term: string, order: Order): string {
  switch (order) {
    case 'none':
      return term;
    case 'ascending':
      return `-${term}`;
    case 'descending':
      return '';
  }
}

/** A page of albums, under headings that sort them. */
export function Table({
  state,
  navigate,
  albums,
}: View & { albums: readonly Album[] }): JSX.Element {
  return (
    <table>
      <thead>
        <tr>
          {COLUMNS.map(({ title, term, style }) => {
            const order = orderOf(term, state.sort);
            const sort = nextSort(term, order);
            return (
              <th key={term} scope="col" class={style} aria-sort={order}>
                <button type="button" onClick={() => navigate({ sort })}>
                  {title}
                  <span aria-hidden="true">{ARROWS[order]}</span>
                </button>
              </th>
            );
          })}
        </tr>
      </thead>
      <tbody>
        {albums.map((album) => {
          const isOpen = state.open === String(album.id);
          const toggle = (): void => navigate({ open: isOpen ? '' : String(album.id) });
          return <AlbumRows key={album.id} album={album} isOpen={isOpen} toggle={toggle} />;
        })}
      </tbody>
    </table>
  );
}
