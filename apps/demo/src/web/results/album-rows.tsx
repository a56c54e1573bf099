import type { JSX } from 'preact';
import type { Album } from '../api.js';

interface Props {
  readonly album: Album;
  readonly isOpen: boolean;
  toggle(): void;
}

function orNull(text: string | null | undefined): JSX.Element | string {
  return text ?? <span class="null">null</span>;
}

export function AlbumRows({ album, isOpen, toggle }: Props): JSX.Element {
  const { id, title, artist, formats, tags } = album;
  return (
    <>
      <tr>
        <th scope="row">
          <div class="album">
            <span class={`cover pattern-${id % 5}`} style={{ '--hue': (id * 137) % 360 }} />
            <div>
              <button type="button" class="title" aria-expanded={isOpen} onClick={toggle}>
                {title}
              </button>
              <small class="wide">
                {[...(formats ?? []), ...(tags ?? []).map((tag) => `#${tag}`)].join(' · ')}
              </small>
              <small class="narrow">
                {[artist?.name, album.genre].filter(Boolean).join(' · ')}
              </small>
            </div>
          </div>
        </th>
        <td class="wide">
          {orNull(artist?.name)}
          <small>{artist?.country}</small>
        </td>
        <td class="wide">{album.genre}</td>
        <td class="wide date">{orNull(album.released)}</td>
        <td class="numeric">{orNull(album.rating?.toFixed(1))}</td>
        <td class="numeric">€{album.price}</td>
        <td class="numeric wide">{album.tracks.length}</td>
      </tr>
      {isOpen && (
        <tr class="details">
          <td colSpan={7}>
            <Details album={album} />
          </td>
        </tr>
      )}
    </>
  );
}

function Details({ album }: { album: Album }): JSX.Element {
  return (
    <div>
      <ol aria-label="Tracks">
        {album.tracks.map(({ id, title, seconds, instrumental }) => (
          <li key={id}>
            {title}{' '}
            <span class="muted">
              {Math.floor(seconds / 60)}:{String(seconds % 60).padStart(2, '0')}
              {instrumental && ', instrumental'}
            </span>
          </li>
        ))}
      </ol>
      <dl>
        {(['released', 'addedAt', 'formats', 'tags', 'details', 'artist'] as const).map((name) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              <code>{JSON.stringify(album[name])}</code>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
