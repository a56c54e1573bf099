/** A query that one button fills in. */
export interface Example {
  readonly name: string;
  readonly filter: string;
  readonly sort?: string;
}

/** The buttons under the editor. The last is wrong on purpose, to show the errors. */
export const EXAMPLES: readonly Example[] = [
  {
    name: 'Nested groups',
    filter:
      "formats has 'vinyl' and rating ge 4 and (genre eq 'Jazz' or artist.country eq 'Brazil')",
    sort: '-rating',
  },
  { name: 'Any alphabet, any case', filter: "title icontains 'ÉTÉ' or title icontains 'світло'" },
  { name: 'Related rows', filter: 'tracks any (seconds gt 900 and instrumental eq true)' },
  {
    name: 'Counts',
    filter: 'count(tracks) le 5 and count(artist.albums) gt 10',
    sort: 'count(tracks)',
  },
  { name: 'Nulls', filter: 'artist is null or rating is null' },
  {
    name: 'Dates',
    filter: 'released between 1970-01-01 and 1979-12-31 and addedAt ge 6 months ago',
    sort: 'released',
  },
  { name: 'Arrays', filter: "tags has all ('live', 'remastered')" },
  { name: 'JSON', filter: "details.pressing.colour ne 'black' and details.pressing.copies le 500" },
  { name: 'Scopes', filter: 'bargain() and rarerThan(2000)', sort: 'price' },
  {
    name: 'Awkward text',
    filter: "title contains '%' or title contains '_' or title contains '&'",
  },
  { name: 'A mistake', filter: "artist.contry eq 'Norway' and genre eq 'jaz'" },
];
