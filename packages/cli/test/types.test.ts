import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineResource } from '@filterspec/core';
import { describeResource } from '@filterspec/http';
import { expect, onTestFinished, test } from 'vitest';
import { databaseWith, jsonFile, run, runFile, SHOP, scratchFolder } from './cli.js';

const TSC = join(
  dirname(createRequire(import.meta.url).resolve('typescript/package.json')),
  'bin/tsc',
);

/** Compiles `usage` against the client's source and the module that the command printed. */
async function compile(generated, usage) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'api.mts'), generated);
  writeFileSync(join(folder, 'usage.mts'), `import { from } from '@filterspec/client';\n${usage}`);
  const config = {
    extends: fileURLToPath(new URL('../../../tsconfig.json', import.meta.url)),
    compilerOptions: {
      typeRoots: [fileURLToPath(new URL('../../../node_modules/@types', import.meta.url))],
    },
    include: ['*.mts'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  return runFile(TSC, ['-p', folder]);
}

test('types from a database check a client', async () => {
  const odd = ['"1 a-b"', '"1_a_b"', 'class'].map(
    (name) => `CREATE TABLE ${name} ("it's */\n" int PRIMARY KEY)`,
  );
  const database = await databaseWith('sqlite', [...SHOP, ...odd]);
  onTestFinished(() => database.drop());
  const usage = `
    import type { _1AB, _1AB_, Class, Item } from './api.mjs';
    from<_1AB | _1AB_ | Class>('/odd');
    const items = from<Item>('/item');
    items.where((item) => item.maker.item.any((other) => other.name.icontains('a'))).select('id', 'maker.name');
    // @ts-expect-error
    items.where((item) => item.nmae.eq('a'));
    // @ts-expect-error
    items.where((item) => item.id.contains('a'));`;
  expect(await compile((await run('types', database.url)).stdout, usage)).toMatchObject({
    code: 0,
    stdout: '',
  });
});

test('types from a saved description check a client', async () => {
  const albums = defineResource({ table: 'album', fields: { id: 'integer', title: 'string' } });
  const tracks = defineResource({
    table: 'track',
    fields: {
      id: { type: 'integer', operators: ['eq'] },
      mood: { type: 'enum', values: { calm: 1, "it's": 2 } },
      tags: { type: 'array', items: 'string' },
    },
    relations: { album: { one: albums, on: { album_id: 'id' }, includable: false } },
    scopes: { longerThan: { args: ['integer'], filter: true } },
    facets: ['mood'],
  });
  const usage = `
    import type { Tracks } from './api.mjs';
    const tracks = from<Tracks>('/tracks');
    tracks.where((t) => t.mood.eq("it's")).where((t) => t.tags.has('a')).where((t) => t.longerThan(3)).facets('mood');
    tracks.where((t) => t.album.title.eq('a'));
    // @ts-expect-error
    tracks.where((t) => t.mood.eq('sad'));
    // @ts-expect-error
    tracks.where((t) => t.id.gt(1));
    // @ts-expect-error
    tracks.include('album');`;
  const { stdout } = await run('types', jsonFile(describeResource(tracks, 'tracks')));
  expect(await compile(stdout, usage)).toMatchObject({ code: 0, stdout: '' });
});

test('another JSON file is refused', async () => {
  expect(await run('types', jsonFile({ roots: ['a'], resources: {} }))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('names a resource that is not described'),
  });
});
