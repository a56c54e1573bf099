import { type ServerName } from './engines.js';
export interface Server {
  readonly url: string;
  stop(): Promise<void>;
}
/** Starts a server on loopback with its data in a temporary folder. */
export declare function startServer(name: ServerName): Promise<Server>;
/**
 * Starts each server that the environment does not name, and names it there. `missing` says why one could
 * not be had; with FILTERSPEC_REQUIRE_ALL set, that is an error.
 */
export declare function startServers(): Promise<{
  missing: string[];
  stop(): Promise<void>;
}>;
