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

export function Table({
  state,
  navigate,
  albums,
}: View & { albums: readonly Album[] }): JSX.Element {
  const [first] = state.sort.split(',');
  return (
    <table>
      <thead>
        <tr>
          {COLUMNS.map(({ title, term, style }) => {
            const order =
              first === term ? 'ascending' : first === `-${term}` ? 'descending' : 'none';
            const sort = { none: term, ascending: `-${term}`, descending: '' }[order];
            return (
              <th key={term} scope="col" class={style} aria-sort={order}>
                <button type="button" onClick={() => navigate({ sort })}>
                  {title}
                  <span aria-hidden="true">
                    {{ none: '', ascending: ' ↑', descending: ' ↓' }[order]}
                  </span>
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
