// Each random choice depends on all those before it, so reordering two changes the whole catalogue.
import { Random } from './random.js';
import { FORMATS, GENRES } from './schema.js';
import { AWKWARD_TITLES, COLOURS, LABELS, LANGUAGES, type Language, TAGS } from './words.js';

type Row = Record<string, unknown>;
type Catalogue = Record<'artists' | 'albums' | 'tracks', Row[]>;

/** What an artist's albums have in common. */
interface Artist {
  readonly id: number;
  readonly language: Language;
  readonly formed: number;
  readonly usualGenre: string;
}

const SEED = 20_240_310;
const DAY = 86_400_000;

/** There are fewer artists than this, since a name that comes up again is skipped. */
const ARTIST_ATTEMPTS = 240;
const CAREER_YEARS = 25;
const LAST_RELEASE_YEAR = 2024;
const MAX_DAYS_IN_SHOP = 720;
const AWKWARD_TITLE_EVERY = 100;
const WITHDRAWN_EVERY = 97;

const CHANCE = {
  knownValue: 0.92,
  compilation: 0.03,
  usualGenre: 0.8,
  firstTag: 0.22,
  dropForEachTag: 0.015,
  wordlessAlbum: 0.1,
  instrumentalTrack: 0.1,
  longTrack: 0.04,
};

const FORMAT_CHANCE = { vinyl: 0.65, CD: 0.5, cassette: 0.15, digital: 0.8 };

/** An invented record shop. It is the same each time, but `addedAt` counts back from `now`. */
export function generateCatalogue(now: Date): Catalogue {
  const random = new Random(SEED);
  const catalogue: Catalogue = { artists: [], albums: [], tracks: [] };
  const names = new Set<string>();
  for (let attempt = 0; attempt < ARTIST_ATTEMPTS; attempt++) {
    const language = random.pick(LANGUAGES);
    const name = phrase(random, language, 'bands');
    if (names.has(name)) {
      continue;
    }
    names.add(name);
    const artist: Artist = {
      id: names.size,
      language,
      formed: random.between(1958, 2015),
      usualGenre: random.pick(GENRES),
    };
    catalogue.artists.push({
      id: artist.id,
      name,
      country: sometimesNull(random, random.pick(language.countries)),
      formed: sometimesNull(random, artist.formed),
    });

    const albumCount = random.between(3, 14);
    for (let index = 0; index < albumCount; index++) {
      const albumId = catalogue.albums.length + 1;
      catalogue.albums.push(generateAlbum(random, albumId, artist, now));
      addTracks(random, catalogue.tracks, albumId, language);
    }
  }
  return catalogue;
}

function generateAlbum(random: Random, id: number, artist: Artist, now: Date): Row {
  const formats = FORMATS.filter((format) => random.chance(FORMAT_CHANCE[format]));
  const pressing = formats.includes('vinyl') ? generatePressing(random) : undefined;
  const released = releaseDate(random, artist);
  const addedAt = timeAdded(random, now);
  return {
    id,
    artistId: random.chance(CHANCE.compilation) ? null : artist.id,
    title: awkwardTitle(id) ?? phrase(random, artist.language, 'titles'),
    genre: random.chance(CHANCE.usualGenre) ? artist.usualGenre : random.pick(GENRES),
    released: sometimesNull(random, released),
    price: `${random.between(6, 38)}.${random.pick(['00', '50', '99'])}`,
    rating: sometimesNull(random, generateRating(random)),
    formats: JSON.stringify(formats),
    tags: JSON.stringify(generateTags(random)),
    details: sometimesNull(random, JSON.stringify({ label: random.pick(LABELS), pressing })),
    addedAt,
    withdrawn: id % WITHDRAWN_EVERY === 0,
  };
}

function generatePressing(random: Random): Row {
  return { colour: random.pick(COLOURS), copies: random.between(2, 50) * 100 };
}

function releaseDate(random: Random, { formed }: Artist): string {
  const year = random.between(formed, Math.min(formed + CAREER_YEARS, LAST_RELEASE_YEAR));
  const dayOfYear = random.between(1, 365);
  return new Date(Date.UTC(year, 0, dayOfYear)).toISOString().slice(0, 'YYYY-MM-DD'.length);
}

/** In UTC, and in a form that all three engines accept. */
function timeAdded(random: Random, now: Date): string {
  const age = random.between(1, MAX_DAYS_IN_SHOP) * DAY + random.between(0, DAY);
  const iso = new Date(now.getTime() - age).toISOString();
  return iso.slice(0, 'YYYY-MM-DD HH:MM:SS'.length).replace('T', ' ');
}

/** Albums 100, 200 and so on have these, until they run out. */
function awkwardTitle(albumId: number): string | undefined {
  if (albumId % AWKWARD_TITLE_EVERY !== 0) {
    return undefined;
  }
  return AWKWARD_TITLES[albumId / AWKWARD_TITLE_EVERY - 1];
}

/** From 2.4 to 5. The sum of two draws makes the extremes rare. */
function generateRating(random: Random): number {
  const tenths = random.between(12, 25) + random.between(12, 25);
  return tenths / 10;
}

/** Each tag is rarer than the one before, so that the facet's counts differ. */
function generateTags(random: Random): string[] {
  return TAGS.filter((_, index) => random.chance(CHANCE.firstTag - index * CHANCE.dropForEachTag));
}

function addTracks(random: Random, tracks: Row[], albumId: number, language: Language): void {
  const isWordless = random.chance(CHANCE.wordlessAlbum);
  const count = random.between(4, 12);
  for (let index = 0; index < count; index++) {
    const seconds = trackSeconds(random);
    const instrumental = isWordless || random.chance(CHANCE.instrumentalTrack);
    const title = phrase(random, language, 'titles');
    tracks.push({ id: tracks.length + 1, albumId, title, seconds, instrumental });
  }
}

function trackSeconds(random: Random): number {
  if (random.chance(CHANCE.longTrack)) {
    return random.between(480, 1200);
  }
  return random.between(95, 380);
}

function phrase(random: Random, language: Language, kind: 'bands' | 'titles'): string {
  const words = language[kind].map((choices) => random.pick(choices.split(',')));
  return words.join(language.space ?? ' ');
}

function sometimesNull<Value>(random: Random, value: Value): Value | null {
  return random.chance(CHANCE.knownValue) ? value : null;
}
