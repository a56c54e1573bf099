export { type ClientOptions, HarnessClient } from './client.js';
export { coreImplementation, replyOf } from './core.js';
export type { Implementation, Introduction, Reply } from './implementation.js';
export { type Result, runVectors } from './run.js';
