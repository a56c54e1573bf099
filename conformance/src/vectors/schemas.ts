import { Ajv2020 } from 'ajv/dist/2020.js';
import { listSpecFolder, readSpecFile } from './spec-files.js';

// A path is a tuple with an open end, of which strictTuples would warn.
const ajv = new Ajv2020({
  strictTuples: false,
  schemas: listSpecFolder('schemas').map((path) => JSON.parse(readSpecFile(path))),
});

/** Why the value does not fit a schema of spec/schemas, such as `filter` or `error#/$defs/issue`. */
export function schemaFault(schema: string, value: unknown): string | undefined {
  return ajv.validate(`urn:filterspec:schema:${schema}`, value) ? undefined : ajv.errorsText();
}
