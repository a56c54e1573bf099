import * as client from '@filterspec/client';
import { parseFilter, parseQuery, printFilter } from '@filterspec/core';
import { describeResource } from '@filterspec/http';
import { expect, test } from 'vitest';
import { albums } from '../src/server/resources.js';
import { toFilter, toRoot } from '../src/web/builder/draft.js';
import { complete } from '../src/web/editor/complete.js';
import { EXAMPLES } from '../src/web/examples.js';
import { clientCode } from '../src/web/panels/client-code.js';
import { scopeOf } from '../src/web/schema.js';

const scope = scopeOf(describeResource(albums));

const FILTERS = [
  ...EXAMPLES.map(({ filter }) => filter),
  `title eq '' or title eq 'it''s \\"quoted\\" \n' or id in () or id in (1, null) or id eq 9007199254740993`,
  'not (price lt 1 and not (rating is not null)) and not (tracks none (true)) and not (not (false))',
  "tags any (it like 'l%') and details.label is missing and (genre, artist.name) in (('Pop', 'x'))",
  'artist.albums all (tracks any (not (seconds gt 1) or id eq 1)) and addedAt gt today - 1 month + 1 month',
  'details.pressing contains {"a":[1]} or title is blank or `odd name` is near(1)',
];

test.each(FILTERS)('the builder gives back %s', (text) => {
  expect(printFilter(toFilter(toRoot(parseFilter(text), scope)))).toBe(
    printFilter(parseFilter(text)),
  );
});

test.each(FILTERS)('the client code, when run, builds %s', (filter) => {
  const query = parseQuery({
    filter,
    q: "'or('",
    sort: '-count(tracks),id',
    facets: 'tags',
    count: true,
    limit: 0,
  });
  const code = clientCode(query, scope);
  const imported = /import (\{.*?\})/.exec(code)[1];
  const chain = /const query = (.*);\n\n/s.exec(code)[1].replace('<typeof albums>', '');
  expect(new Function(imported, `return ${chain}`)(client).state).toEqual(query);
});

test.each([
  ['', 'bargain()', 'eq'],
  ['price lt 1 or not (', 'details.pressing.colour', 'withdrawn'],
  ['artist.albums.tracks.s', 'seconds', 'price'],
  ['tracks any (id gt 1 and ', 'seconds', 'price'],
  ['tracks any (id in (1, 2)) and ', 'price', 'seconds'],
  ['tracks any (id gt 1) ', 'and', 'eq'],
  ['tracks ', 'any (', 'is null'],
  ['price ', 'between', 'contains'],
  ['title not ', 'contains', 'eq'],
  ['count(', 'tracks', 'bargain()'],
  ['count(tracks) ', 'gt', 'contains'],
  ['formats has ', "'vinyl'", 'and'],
  ["genre in ('Pop', ", "'Jazz'", 'and'],
  ["title eq 'a and (b' ", 'or', 'title'],
  ['released between 1990-01-01 and ', 'today', 'title'],
])('after "%s" completion offers %s and not %s', (before, offered, absent) => {
  const labels = complete(before, scope).options.map(({ label }) => label);
  expect(labels).toContain(offered);
  expect(labels).not.toContain(absent);
});
