import { DEFAULT_LIMITS, defineResource, evaluate, narrowResource } from '@filterspec/core';
import { describeResource, describeResources, openApi, respond } from '@filterspec/http';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';

// Everything that must not be revealed has "secret" in it.
const audits = defineResource({
  table: 'secret_audit',
  fields: { id: 'integer', secretNote: 'string' },
});
const albums = defineResource({
  table: 'secret_album',
  key: 'secretId',
  fields: { secretId: { type: 'integer', hidden: true }, title: 'string' },
  relations: { tracks: { many: () => tracks, on: { secretId: 'secret_album_id' } } },
});
const tracks = defineResource({
  table: 'secret_track',
  schema: 'secret_schema',
  fields: {
    id: { type: 'integer', column: 'secret_id' },
    mood: { type: 'enum', values: { calm: 'secret_1', loud: 'secret_2' } },
    price: { type: 'decimal', scale: 2, nullable: false, operators: ['lt', 'gt', 'near'] },
    tags: { type: 'array', items: { type: 'enum', values: { live: 'secret_3' } } },
    meta: { type: 'json', paths: ['a.*.b'], selectable: false },
    minutes: { type: 'integer', transform: { type: 'float', to: (minutes) => minutes * 60 } },
    at: 'datetime',
    secretOwner: { type: 'string', hidden: true },
  },
  relations: {
    album: { one: albums, on: { secret_album_id: 'secretId' } },
    secretAudits: { many: audits, on: { secret_id: 'id' }, hidden: true },
  },
  guard: "secretOwner ne 'secret'",
  defaultSort: 'secretOwner',
  search: ['secretOwner'],
  scopes: { cheaperThan: { args: ['decimal'], filter: 'secretOwner is null' } },
  operators: {
    near: { types: ['decimal'], args: ['float'], sql: 'secret({field}, {0})' },
    secretSound: { types: ['string'], sql: 'secret({field})' },
  },
  group: true,
  facets: ['mood', 'album.title', 'secretOwner', 'album.secretId', 'secretAudits.id'],
  limits: { limit: 20 },
  cursorSecret: 'secret'.repeat(8),
});
const info = { title: 'Music', version: '1' };

describe('describeResource', () => {
  const description = describeResource(tracks, 'tracks');

  test('gives what users may do', () => {
    const { fields, ...rest } = description.resources.tracks;
    expect(fields).toMatchObject([
      { name: 'id', type: 'integer', nullable: false, sortable: true, selectable: true },
      { name: 'mood', type: 'enum', values: ['calm', 'loud'], nullable: true },
      { name: 'price', scale: 2, operators: ['lt', 'gt', 'near'] },
      { name: 'tags', items: { type: 'enum', values: ['live'] }, sortable: false },
      { name: 'meta', paths: ['a.*.b'], selectable: false },
      { name: 'minutes', type: 'float', returns: { type: 'integer' } },
      { name: 'at' },
    ]);
    expect(rest).toEqual({
      key: ['id'],
      relations: [{ name: 'album', resource: 'tracks.album', many: false, includable: true }],
      scopes: [{ name: 'cheaperThan', args: [{ type: 'decimal' }] }],
      operators: [{ name: 'near', args: [{ type: 'float' }] }],
      features: {
        search: true,
        group: true,
        aggregate: false,
        facets: ['mood', 'album.title'],
        distinct: false,
      },
      limits: { ...DEFAULT_LIMITS, limit: 20, defaultLimit: 20 },
    });
  });

  test('is plain JSON with nothing hidden in it', () => {
    expect(JSON.parse(JSON.stringify(description))).toStrictEqual(description);
    expect(JSON.stringify(description)).not.toMatch(/secret/i);
  });

  test('leaves out what was narrowed away', () => {
    const narrowed = describeResource(narrowResource(tracks, { fields: ['id'], relations: [] }));
    expect(JSON.stringify(narrowed)).not.toMatch(/mood|album|near/);
  });

  test('closes cycles by name', () => {
    expect(Object.keys(description.resources)).toEqual(['tracks', 'tracks.album']);
    expect(description.resources['tracks.album'].relations[0].resource).toBe('tracks');
    expect(describeResources({ tracks, albums }).resources.tracks.relations[0].resource).toBe(
      'albums',
    );
  });

  test('ends at the limit on hops when every lookup makes a new resource', () => {
    const node = () =>
      defineResource({
        table: 'n',
        fields: { id: 'integer' },
        relations: { up: { one: node, on: { up_id: 'id' } } },
      });
    expect(Object.keys(describeResource(node()).resources).at(-1)).toBe('root.up.up.up.up.up');
  });
});

describe('openApi', () => {
  const odd = defineResource({ table: 't', fields: { id: 'integer', '`<b>`': 'uuid' } });
  const document = openApi({ tracks, 'a b/{c}': odd, 'a b/[c]': odd, Problem: albums }, { info });

  test('passes a validator', async () => {
    expect(await new Validator().validate(document)).toEqual({ valid: true });
    const ids = Object.values(document.paths).map((path) => (path.get ?? path.post).operationId);
    expect(new Set(ids).size).toBe(8);
  });

  test('has nothing hidden in it', () => {
    expect(JSON.stringify(document)).not.toMatch(/secret/i);
  });

  test('lists only the parameters and routes on offer', () => {
    const { paths } = openApi({ odd }, { info, post: false });
    expect(Object.keys(paths)).toEqual(['/odd']);
    const names = paths['/odd'].get.parameters.map(({ name }) => name);
    expect(names).toEqual([
      'filter',
      'sort',
      'limit',
      'offset',
      'count',
      'after',
      'before',
      'select',
      'tz',
    ]);
  });

  test('its schemas hold real responses', async () => {
    const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(document, 'api');
    const fits = (name, value) => ajv.validate(`api#/components/schemas/${name}`, value);
    const album = { secretId: 1, title: 'One', tracks: [] };
    const rows = [
      {
        id: 1,
        mood: 'secret_1',
        price: 1.5,
        tags: ['secret_3'],
        minutes: 60,
        at: new Date(0),
        album,
      },
      { id: 2n ** 60n, price: 2, album: null },
    ];
    const body = async (url) =>
      JSON.parse(
        (await respond({ method: 'GET', url }, (input) => evaluate(rows, tracks, input))).body,
      );
    const page = await body('?include=album.tracks&facets=mood&count=true');
    expect(page.data).toHaveLength(2);
    expect(fits('tracksPage', page)).toBe(true);
    expect(page.data.map((row) => fits('tracks', row))).toEqual([true, true]);
    expect(fits('tracks', { mood: 'sad' })).toBe(false);
    expect(fits('tracksPage', await body('?group=mood'))).toBe(true);
    expect(fits('Problem', await body('?filter=('))).toBe(true);
  });
});

test('a wrong argument says what was expected', () => {
  expect(() => openApi({ albums })).toThrow('needs the option "info"');
  expect(() => describeResources(albums)).toThrow('resources by name');
  expect(() => describeResources({ albums: albums.definition })).toThrow('Expected a resource');
});
