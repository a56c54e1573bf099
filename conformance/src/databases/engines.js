export const ENGINES = ['sqlite', 'postgres', 'mysql'];
export const URL_VARIABLES = {
  postgres: 'FILTERSPEC_PG_URL',
  mysql: 'FILTERSPEC_MYSQL_URL',
};
export function serverUrl(server) {
  return process.env[URL_VARIABLES[server]] || undefined;
}
/** Whether tests can use the engine. `startServers` sets the variable of each server that it starts. */
export function isAvailable(engine) {
  return engine === 'sqlite' || serverUrl(engine) !== undefined;
}
