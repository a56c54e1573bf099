import type { JSX } from 'preact';
import type { Album } from '../api.js';

interface Props {
  readonly album: Album;
  readonly isOpen: boolean;
  toggle(): void;
}

/** The plain cover, and the four `pattern-` classes in results.css. */
const COVER_PATTERNS = 5;

/** Near the golden angle, in degrees, so that albums with close ids get distant hues. */
const HUE_STEP = 137;

/** As in `3:07`. */
function duration(seconds: number): string {
  const minutes = Math.floor(seconds / 60);
  const rest = String(seconds % 60).padStart(2, '0');
  return `${minutes}:${rest}`;
}

function orNull(text: string | null | undefined): JSX.Element | string {
  return text ?? <span class="null">null</span>;
}

/** An album's row in the table, and while it is open, a second row with its details. */
export function AlbumRows({ album, isOpen, toggle }: Props): JSX.Element {
  const { id, title, artist, formats, tags } = album;
  const pattern = id % COVER_PATTERNS;
  const hue = (id * HUE_STEP) % 360;
  const hashtags = (tags ?? []).map((tag) => `#${tag}`);
  const wideCaption = [...(formats ?? []), ...hashtags].join(' · ');
  const narrowCaption = [artist?.name, album.genre].filter(Boolean).join(' · ');
  return (
    <>
      <tr>
        <th scope="row">
          <div class="album">
            <span class={`cover pattern-${pattern}`} style={{ '--hue': hue }} />
            <div>
              <button type="button" class="title" aria-expanded={isOpen} onClick={toggle}>
                {title}
              </button>
              <small class="wide">{wideCaption}</small>
              <small class="narrow">{narrowCaption}</small>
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
              {duration(seconds)}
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
