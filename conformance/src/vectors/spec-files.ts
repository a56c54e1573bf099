import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { Dataset } from './dataset.js';
import type { QueryVector, Vector } from './vector.js';

// Tests run this file from src/vectors, and the commands from dist/esm/vectors.
const SPEC_FROM_SOURCE = new URL('../../../spec/', import.meta.url);
const SPEC_FROM_BUILD = new URL('../../../../spec/', import.meta.url);
const SPEC = existsSync(SPEC_FROM_SOURCE) ? SPEC_FROM_SOURCE : SPEC_FROM_BUILD;

/** The text of a file, by its path within spec/. */
export function readSpecFile(path: string): string {
  return readFileSync(new URL(path, SPEC), 'utf8');
}

/** The paths of the JSON files in a folder of spec/. */
export function listSpecFolder(folder: string): string[] {
  return readdirSync(new URL(folder, SPEC))
    .filter((name) => name.endsWith('.json'))
    .sort()
    .map((name) => `${folder}/${name}`);
}

/** Every vector in spec/vectors, in the order of the files' names. */
export function readVectors(): Vector[] {
  return listSpecFolder('vectors').flatMap((path) => JSON.parse(readSpecFile(path)).vectors);
}

const datasets = new Map<string, Dataset>();

/**
 * A vector's data. A name always gives the same object, which is how the harness knows that it need
 * not load the data again.
 */
export function readDataset(source: QueryVector['dataset']): Dataset {
  if (typeof source !== 'string') {
    return source;
  }
  const dataset: Dataset =
    datasets.get(source) ?? JSON.parse(readSpecFile(`vectors/data/${source}.json`));
  datasets.set(source, dataset);
  return dataset;
}
