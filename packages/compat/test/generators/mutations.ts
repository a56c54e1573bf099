import type { FormatName } from '@filterspec/compat';
import fc from 'fast-check';
import { pick } from './conditions.js';
import { SAMPLES } from './index.js';

/** Each format's parameters besides its conditions. */
const OTHERS: Record<FormatName, string> = {
  filter_param: 'sort=-age&limit=3&tz=Europe/Oslo',
  whereable: 'select=id,name&count=true',
  queryfy: 'order=name,age-&limit=3&offset=1',
  rquery:
    'order=["name DESC"]&include=["pets"]&skip=1&count=1&where={"name":{"$regex":"^a(n|\\\\d)$"}}',
  restful_query: 'query[_sort][]=age-down&query[seen][lt]=last friday at 5pm&tz=Asia/Tokyo',
  filterparams: 'filter[order]=desc(age)&filter[param][age][multipleOf]=5',
  scim: 'sortBy=name&sortOrder=descending&startIndex=2&count=3&attributes=name',
  rsql: 'include=team&filter=tags=in=(a,b)',
  odata: '$orderby=pets/$count desc,name&$top=3&$skip=1&$count=true&$select=id,team/title',
};

const PIECES = [
  ...'()[]{}\'"\\,;:.&|!=<>~*%$/@ -+0\0\n\ud800😀é',
  ...[
    'not ',
    ' and ',
    ' or ',
    'null',
    '__proto__',
    'constructor',
    'secret',
    'vault',
    'tags',
    'meta',
    'pets',
    '1e999',
  ],
];

const edits = fc.record({
  pair: fc.nat(),
  inKey: fc.nat(4),
  at: fc.nat(),
  cut: fc.nat(4),
  piece: fc.option(pick(...PIECES), { freq: 3 }),
});

/** A valid request after one to three small edits to its names and values. */
export function mutations(name: FormatName): fc.Arbitrary<[string, string][]> {
  return fc
    .tuple(SAMPLES[name], fc.boolean(), fc.array(edits, { minLength: 1, maxLength: 3 }))
    .map(([sample, more, list]) => {
      const pairs = [...sample.params, ...new URLSearchParams(more ? OTHERS[name] : '')].map(
        (pair) => [...pair],
      );
      for (const { pair, inKey, at, cut, piece } of list) {
        const [target, side] = [pairs[pair % pairs.length], inKey === 0 ? 0 : 1];
        const start = at % (target[side].length + 1);
        target[side] =
          target[side].slice(0, start) + (piece ?? '') + target[side].slice(start + cut);
      }
      return pairs as [string, string][];
    });
}
