import type { EngineName } from './engines.js';
export type RawRow = Record<string, unknown>;
/** Runs one statement on a connection of its own, through the plain driver. */
export declare function runOnce(engine: EngineName, url: string, sql: string): Promise<RawRow[]>;
