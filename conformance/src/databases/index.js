export { ENGINES, isAvailable } from './engines.js';
export { startServer, startServers } from './servers.js';
export { createDatabase, knexConfig } from './throwaway.js';
