import { FORMATS, GENRES } from './schema.js';
import { AWKWARD_TITLES, COLOURS, LABELS, LANGUAGES, TAGS } from './words.js';

type Catalogue = Record<'artists' | 'albums' | 'tracks', Record<string, unknown>[]>;

const ARTISTS = 240;
const DAY = 86_400_000;

/** An invented record shop. It is the same each time, except that `addedAt` counts back from `now`. */
export function generateCatalogue(now: Date): Catalogue {
  // The Park–Miller generator.
  let state = 20_240_310;
  const random = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const between = (low: number, high: number): number =>
    low + Math.floor(random() * (high - low + 1));
  const pick = <T>(items: readonly T[]): T => items[between(0, items.length - 1)] as T;
  const mostly = <T>(value: T): T | null => (random() < 0.92 ? value : null);
  const some = <T>(items: readonly T[], chance: (index: number) => number): string =>
    JSON.stringify(items.filter((_, index) => random() < chance(index)));

  const catalogue: Catalogue = { artists: [], albums: [], tracks: [] };
  const { artists, albums, tracks } = catalogue;
  const names = new Set<string>();
  for (let attempt = 0; attempt < ARTISTS; attempt++) {
    const { countries, bands, titles, space = ' ' } = pick(LANGUAGES);
    const phrase = (parts: readonly string[]): string =>
      parts.map((words) => pick(words.split(','))).join(space);
    const name = phrase(bands);
    if (names.has(name)) {
      continue;
    }
    names.add(name);
    const [artistId, formed, usualGenre] = [names.size, between(1958, 2015), pick(GENRES)];
    artists.push({ id: artistId, name, country: mostly(pick(countries)), formed: mostly(formed) });

    for (let left = between(3, 14); left > 0; left--) {
      const id = albums.length + 1;
      const formats = some(FORMATS, (index) => [0.65, 0.5, 0.15, 0.8][index] as number);
      const pressing = formats.includes('vinyl')
        ? { colour: pick(COLOURS), copies: between(2, 50) * 100 }
        : undefined;
      const released = Date.UTC(between(formed, Math.min(formed + 25, 2024)), 0, between(1, 365));
      const addedAt = now.getTime() - between(1, 720) * DAY - between(0, DAY);
      albums.push({
        id,
        // A compilation has no artist.
        artistId: random() < 0.03 ? null : artistId,
        title: AWKWARD_TITLES[id / 100 - 1] ?? phrase(titles),
        genre: random() < 0.8 ? usualGenre : pick(GENRES),
        released: mostly(new Date(released).toISOString().slice(0, 10)),
        price: `${between(6, 38)}.${pick(['00', '50', '99'])}`,
        rating: mostly((between(12, 25) + between(12, 25)) / 10),
        formats,
        tags: some(TAGS, (index) => 0.22 - index * 0.015),
        details: mostly(JSON.stringify({ label: pick(LABELS), pressing })),
        addedAt: new Date(addedAt).toISOString().slice(0, 19).replace('T', ' '),
        withdrawn: id % 97 === 0,
      });

      const isWordless = random() < 0.1;
      for (let count = between(4, 12); count > 0; count--) {
        const seconds = random() < 0.04 ? between(480, 1200) : between(95, 380);
        const instrumental = isWordless || random() < 0.1;
        tracks.push({
          id: tracks.length + 1,
          albumId: id,
          title: phrase(titles),
          seconds,
          instrumental,
        });
      }
    }
  }
  return catalogue;
}
