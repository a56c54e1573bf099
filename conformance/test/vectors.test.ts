import { describe, expect, test } from 'vitest';
import { coreImplementation, runVectors } from '../src/harness/index.js';
import { CAPABILITIES, readDataset, readVectors, schemaFault } from '../src/vectors/index.js';
import { listSpecFolder, readSpecFile } from '../src/vectors/spec-files.js';

const vectors = readVectors();

describe('the files', () => {
  test.each(listSpecFolder('vectors'))('%s fits its schema and names its vectors', (path) => {
    const file = JSON.parse(readSpecFile(path));
    expect(schemaFault('vectors', file)).toBeUndefined();
    for (const { id } of file.vectors) {
      expect(`vectors/${id.split('/')[0]}.json`).toBe(path);
    }
  });

  test.each(listSpecFolder('vectors/data'))('%s fits its schema and has whole rows', (path) => {
    const dataset = JSON.parse(readSpecFile(path));
    expect(schemaFault('dataset', dataset)).toBeUndefined();
    for (const { columns, rows } of Object.values(dataset.tables)) {
      for (const row of rows) {
        expect(Object.keys(row)).toEqual(Object.keys(columns));
      }
    }
  });

  test('no id is used twice', () => {
    const ids = vectors.map(({ id }) => id);
    expect(ids.filter((id, position) => ids.indexOf(id) !== position)).toEqual([]);
  });

  test('the schema, the index and the vectors have the same capabilities', () => {
    expect(JSON.parse(readSpecFile('schemas/vectors.schema.json')).$defs.needs.items.enum).toEqual(
      CAPABILITIES,
    );
    const listed = readSpecFile('README.md').split('## Capabilities')[1].split('\n## ')[0];
    expect([...listed.matchAll(/^\| `([a-z-]+)`/gm)].map(([, name]) => name)).toEqual(CAPABILITIES);
    expect(new Set(vectors.flatMap(({ needs }) => needs))).toEqual(new Set(CAPABILITIES));
  });

  test('each request that is answered fits the request schema', () => {
    const answered = vectors.filter(
      ({ request, expect }) => typeof request === 'object' && !expect.errors,
    );
    expect(
      answered.filter(({ request }) => schemaFault('request', request)).map(({ id }) => id),
    ).toEqual([]);
  });

  test('a vector on a guarded resource needs guards', () => {
    const guarded = vectors.filter(
      ({ dataset, resource }) => dataset && readDataset(dataset).resources[resource].guard,
    );
    expect(guarded.filter(({ needs }) => !needs.includes('guards')).map(({ id }) => id)).toEqual(
      [],
    );
  });
});

describe('the core', () => {
  const core = coreImplementation();
  // These two need PostgreSQL, and run in vectors-on-sql.test.ts.
  const inMemory = vectors.filter(
    ({ needs }) => !needs.includes('jsonpath') && !needs.includes('fulltext'),
  );

  test.each(inMemory.map((vector) => [vector.id, vector]))('%s', async (_id, vector) => {
    const [{ outcome, reason }] = await runVectors(core, [vector]);
    expect(outcome, reason).toBe('pass');
  });
});
