export { type Dataset, loadDataset } from './dataset.js';
export { schemaFault } from './schemas.js';
export { readDataset, readVectors } from './spec-files.js';
export { createTables } from './sql-tables.js';
export { CAPABILITIES, type Capability, DEFAULT_NOW, type Request, type Vector } from './vector.js';
