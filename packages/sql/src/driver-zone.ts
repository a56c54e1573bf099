// The zone in which a driver writes a `Date` to a column that has none, read from its settings as it reads them.
import { resolveStorageZone } from '@filterspec/core/backend';

/** The settings of mysql2 that decide its zone. */
export interface MysqlSettings {
  readonly timezone?: string | undefined;
  readonly uri?: string | undefined;
}

/** The zone of mysql2 with these settings. */
export function mysqlDriverZone({ timezone, uri }: MysqlSettings): string {
  const inUri = uri?.includes('timezone=') ? new URL(uri).searchParams.get('timezone') : undefined;
  const given = timezone || inUri || 'local';
  if (given === 'local') {
    return resolveStorageZone('local');
  }
  // mysql2 takes only offsets. For a name such as Asia/Seoul it warns, and uses UTC. A URL turns a plus into a space.
  const offset = /^([ +-])(\d\d:\d\d)$/.exec(given);
  return offset === null ? 'UTC' : resolveStorageZone((offset[1] === '-' ? '-' : '+') + offset[2]);
}

/** The part of the `pg` module that decides its zone. */
export interface PostgresDriver {
  readonly defaults?: { readonly parseInputDatesAsUTC?: boolean };
}

/** The zone of `pg`. */
export function postgresDriverZone(driver: PostgresDriver | undefined): string {
  return driver?.defaults?.parseInputDatesAsUTC ? 'UTC' : resolveStorageZone('local');
}
