// What the errors of three drivers mean.

interface DriverError {
  readonly name?: string;
  readonly message?: string;
  readonly code?: unknown;
  /** From mysql2. */
  readonly errno?: number;
  readonly fatal?: boolean;
  readonly sqlMessage?: string;
}

/** From the system, then classes of PostgreSQL's SQLSTATE, then SQLite. */
const UNAVAILABLE_CODE =
  /^(?:E(?:CONN\w+|PIPE|TIMEDOUT|NOTFOUND|NOENT|AI_AGAIN|HOST\w+|NET\w+)|(?:08|28|3D|40|53|57P)\w+|SQLITE_(?:BUSY|LOCKED|READONLY|CANTOPEN|IOERR|NOTADB)\w*)$/;

/** Too many connections, access denied (twice), unknown database, shutting down, connection killed. */
const UNAVAILABLE_ERRNO = [1040, 1044, 1045, 1049, 1053, 1927];

/** The errors of pg itself have no codes. */
const UNAVAILABLE_MESSAGE =
  /^(?:Connection terminated|timeout expired|Client has encountered a connection error)/;

export function isUnavailable(error: unknown): boolean {
  const { name, code, errno = 0, fatal } = error as DriverError;
  if (fatal || name === 'KnexTimeoutError' || UNAVAILABLE_ERRNO.includes(errno)) {
    return true;
  }
  return UNAVAILABLE_CODE.test(String(code)) || UNAVAILABLE_MESSAGE.test(reasonOf(error));
}

export function isTimeout(error: unknown): boolean {
  const { code, errno } = error as DriverError;
  // From PostgreSQL, MariaDB and MySQL.
  return code === '57014' || errno === 1969 || errno === 3024;
}

const REFUSED_LOGIN = 'the user name or password was refused';

const REASONS = new Map([
  ['ECONNREFUSED', 'the connection was refused'],
  ['ENOTFOUND', 'the host is unknown'],
  ['ETIMEDOUT', 'the server does not answer'],
  ['28P01', REFUSED_LOGIN],
  ['28000', 'the user may not connect'],
  ['ER_ACCESS_DENIED_ERROR', REFUSED_LOGIN],
  ['ER_ACCESS_DENIED_NO_PASSWORD_ERROR', REFUSED_LOGIN],
  ['ER_DBACCESS_DENIED_ERROR', 'the user may not use this database'],
  ['SQLITE_NOTADB', 'it is not a SQLite database'],
]);

/** One line for whoever runs the command, without SQL or credentials. */
export function reasonOf(error: unknown): string {
  const { code, message = String(error), sqlMessage } = error as DriverError;
  if (message.includes('client password must be')) {
    return 'the server wants a password';
  }
  if (message.includes('locate the bindings')) {
    return 'its driver is not built. Run: npm rebuild better-sqlite3';
  }
  // Knex puts the statement and a dash before the driver's message.
  const own =
    sqlMessage ??
    (/^[\s(]*(?:select|with|explain)\b/i.test(message) ? message.split(' - ').at(-1) : message);
  return REASONS.get(String(code)) ?? (own?.split('\n')[0] || String(code)).replace(/\.$/, '');
}
