export { HarnessClient } from './client.js';
export { coreImplementation, replyOf } from './core.js';
export { runVectors } from './run.js';
