import { from } from '@filterspec/client';
import { FilterError, readUrl } from '@filterspec/client/read';
import { parseQuery } from '@filterspec/core';
import { PARAMS } from '@filterspec/core/backend';
import { describe, expect, test } from 'vitest';

describe('url', () => {
  test('is readable, and the same whatever the order of the calls', () => {
    const write = (t) => t.name.eq('AC/DC & 50% #1+é');
    const url =
      "/t?filter=name+eq+'AC/DC+%26+50%25+%231%2B%C3%A9'&sort=-a.b,count(c):nullsfirst&limit=0";
    expect(from('/t').limit(0).sort('-a.b', 'count(c):nullsfirst').where(write).url()).toBe(url);
    expect(from('/t').where(write).sort('-a.b', 'count(c):nullsfirst').limit(0).url()).toBe(url);
  });

  test('carries every parameter as the server parses it', () => {
    const query = from('/t')
      .where((t) => t.a.eq(1))
      .search('"a b" c')
      .sort('-m.`x.y`[2]')
      .select('a', 'b.c')
      .include('b')
      .group('month(d)')
      .aggregate('count()', 'sum(`a)`)')
      .having((group) => group['sum(b.c)'].gt(1))
      .facets('e')
      .distinct('f')
      .count()
      .limit(5)
      .tz('Etc/GMT+2');
    const queries = [query.offset(3), query.after('c1'), query.before('c2')];
    for (const each of queries) {
      expect(parseQuery(each.url())).toEqual(each.state);
    }
    expect(new Set(queries.flatMap((each) => Object.keys(each.params())))).toEqual(new Set(PARAMS));
  });

  test('leaves out what was cleared', () => {
    const query = readUrl(
      '/t?filter=a=1&having=b=1&q=x&sort=a&select=a&limit=1&after=c&count=1&tz=UTC',
    );
    const cleared = query.clear('filter').clear('having').search(' ').sort().select();
    expect(cleared.limit().after(null).count(false).tz().url()).toBe('/t');
  });

  test('starts a page at one place', () => {
    expect(from().offset(5).after('a').url()).toBe('?after=a');
    expect(from().after('a').before('b').url()).toBe('?before=b');
    expect(from().before('b').offset(0).url()).toBe('?offset=0');
    expect(from().offset(5).after(undefined).url()).toBe('?offset=5');
  });

  test("keeps the base's own parameters as written, and its fragment", () => {
    const base = 'https://example.com/t?key=a%20b+c&flag&constructor=1&limit=9#top?x';
    expect(from(new URL(base)).sort('a').url()).toBe(base.replace('#', '&sort=a#'));
  });

  test("replaces the base's settings, but adds to its conditions", () => {
    const query = from('/t?filter=a=1&q=x&limit=9&sort%5B%5D=a&offset=3').where((t) => t.b.eq(2));
    expect(query.search('y').limit(1).sort('b').after('c').url()).toBe(
      '/t?filter=a=1&q=x&filter=b+eq+2&q=y&sort=b&limit=1&after=c',
    );
    expect(query.clear('filter').url()).toContain('filter=a=1');
  });

  test.each([
    [/whole number/, (query) => query.limit(Number.NaN)],
    [/whole number/, (query) => query.offset(-1)],
    [/whole number/, (query) => query.limit(1.5)],
    [/not Unicode text/, (query) => query.search('\ud83d')],
    [/not Unicode text/, (query) => query.sort('\ud83d')],
    [/not a path/, (query) => query.select('')],
    [/not a path/, (query) => query.select('a..b')],
    [/not a path/, (query) => query.sort('-`a')],
    [/undefined/, (query) => query.select(undefined)],
  ])('refuses with %s: %s', (message, build) => {
    expect(() => build(from())).toThrow(message);
  });
});

describe('readUrl', () => {
  test('gives a builder that goes on from the URL, in canonical form', () => {
    const query = readUrl('/t?tab=sql&sort[]=-a&filter=a>1&filter={"op":"blank","field":"b"}#x');
    expect(query.base).toBe('/t?tab=sql#x');
    expect(query.state.sort).toEqual([{ field: ['a'], direction: 'desc' }]);
    expect(query.where((t) => t.c.eq(1)).url()).toBe(
      '/t?tab=sql&filter=a+gt+1+and+b+is+blank+and+c+eq+1&sort=-a#x',
    );
  });

  test('takes another base', () => {
    expect(readUrl('?tab=sql&limit=5', '/api?key=1').url()).toBe('/api?key=1&limit=5');
    expect(readUrl('', '/api').url()).toBe('/api');
  });

  test('refuses what it would otherwise lose', () => {
    expect(() => readUrl('/t?filter=a+eq')).toThrow(FilterError);
    expect(() => readUrl('/t?filter[a]=1')).toThrow(FilterError);
    expect(() => readUrl('filter=a+eq+1')).toThrow('needs its "?"');
  });
});
