export declare const ENGINES: readonly ['sqlite', 'postgres', 'mysql'];
export type EngineName = (typeof ENGINES)[number];
export type ServerName = Exclude<EngineName, 'sqlite'>;
export declare const URL_VARIABLES: Readonly<Record<ServerName, string>>;
export declare function serverUrl(server: ServerName): string | undefined;
/** Whether tests can use the engine. `startServers` sets the variable of each server that it starts. */
export declare function isAvailable(engine: EngineName): boolean;
