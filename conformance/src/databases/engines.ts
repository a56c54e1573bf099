export const ENGINES = ['sqlite', 'postgres', 'mysql'] as const;

export type EngineName = (typeof ENGINES)[number];
export type ServerName = Exclude<EngineName, 'sqlite'>;

export const URL_VARIABLES: Readonly<Record<ServerName, string>> = {
  postgres: 'FILTERSPEC_PG_URL',
  mysql: 'FILTERSPEC_MYSQL_URL',
};

export function serverUrl(server: ServerName): string | undefined {
  return process.env[URL_VARIABLES[server]] || undefined;
}

/** Whether tests can use the engine. `startServers` sets the variable of each server that it starts. */
export function isAvailable(engine: EngineName): boolean {
  return engine === 'sqlite' || serverUrl(engine) !== undefined;
}
