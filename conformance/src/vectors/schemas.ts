import { Ajv2020 } from 'ajv/dist/2020.js';
import { listSpecFolder, readSpecFile } from './spec-files.js';

// The schema of a path fixes its first item and leaves the rest open. `strictTuples` warns of that.
const ajv = new Ajv2020({
  strictTuples: false,
  schemas: listSpecFolder('schemas').map((path) => JSON.parse(readSpecFile(path))),
});

/**
 * Why the value does not fit a schema of spec/schemas, such as `filter` or `error#/$defs/issue`, or
 * undefined if it fits. Throws if there is no such schema.
 */
export function schemaFault(schema: string, value: unknown): string | undefined {
  const fits = ajv.validate(`urn:filterspec:schema:${schema}`, value);
  return fits ? undefined : ajv.errorsText();
}
