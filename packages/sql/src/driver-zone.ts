// The zone in which a driver writes a `Date` to a column that has none, read from its settings as
// it reads them.
import { resolveStorageZone } from '@filterspec/core/backend';

/** The settings of mysql2 that decide its zone. */
export interface MysqlSettings {
  /** `local`, `Z` or an offset such as `+09:00`. */
  readonly timezone?: string | undefined;
  /** The connection's URL, whose `timezone` parameter counts if the setting is absent. */
  readonly uri?: string | undefined;
}

/** The zone of mysql2 with these settings. */
export function mysqlDriverZone({ timezone, uri }: MysqlSettings): string {
  const given = timezone || timezoneInUri(uri) || 'local';
  if (given === 'local') {
    return resolveStorageZone('local');
  }
  // A URL turns the plus of `+09:00` into a space.
  const offset = given.replace(/^ /, '+');
  // mysql2 takes only offsets. For a name such as Asia/Seoul it warns, and uses UTC.
  if (!/^[+-]\d\d:\d\d$/.test(offset)) {
    return 'UTC';
  }
  return resolveStorageZone(offset);
}

function timezoneInUri(uri: string | undefined): string | null {
  if (uri === undefined || !uri.includes('timezone=')) {
    return null;
  }
  return new URL(uri).searchParams.get('timezone');
}

/** The part of the `pg` module that decides its zone. */
export interface PostgresDriver {
  /** `pg.defaults`. */
  readonly defaults?: { readonly parseInputDatesAsUTC?: boolean };
}

/** The zone of `pg`. */
export function postgresDriverZone(driver: PostgresDriver | undefined): string {
  return driver?.defaults?.parseInputDatesAsUTC ? 'UTC' : resolveStorageZone('local');
}
