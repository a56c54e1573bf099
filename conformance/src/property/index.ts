// For those who run the property suite against their own adapter, or reuse its generators.
export { type Backend, CALLER_RANGE, type Gap, type Request } from './backend.js';
export { filtersFor } from './filters.js';
export { NOWS, ZONES } from './literals.js';
export { queriesFor } from './queries.js';
export { defineResources, fieldOptions, SETTINGS } from './resources.js';
export { runSuite, type SuiteOptions, type SuiteResult } from './run-suite.js';
export { sortsFor } from './sorts.js';
export { LINKS, TABLES } from './tables.js';
export { type DataRow, linkRows, TENANT, type World, worldFor, worlds } from './world.js';
