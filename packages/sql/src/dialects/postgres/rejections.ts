import type { Rejection, Rejections } from '../jobs/rejections.js';
import { waryCollated } from './collated.js';
import { isAscii } from './encodings.js';

/** What the driver tells of an error. */
interface DriverError {
  readonly code?: string;
  readonly message?: string;
  /** The function in the server's source that raised it. */
  readonly routine?: string;
}

/** The codes with which a type refuses to read a text. */
const INPUT_ERRORS = ['22P02', '22003', '22007', '22008', '22009', '22015'];
const UNTRANSLATABLE_CHARACTER = '22P05';
const IN_FAILED_TRANSACTION = '25P02';

/** The message names the encoding that has the character, and then the one that lacks it. */
const LACKED_BY_CLIENT = /UTF8\W*$/;

/** Sequelize keeps the driver's error as `parent`. */
function driverErrorOf(error: unknown): DriverError {
  return Object(error).parent ?? Object(error);
}

/** Messages are translated, and quote in the manner of their language. */
function quotes(message: string, text: string): boolean {
  return [`"${text}"`, `«${text}»`, `»${text}«`, `« ${text} »`].some((quoted) =>
    message.includes(quoted),
  );
}

function rejectionOf(error: unknown): Rejection | undefined {
  const { code = '', message = '', routine } = driverErrorOf(error);
  if (code === UNTRANSLATABLE_CHARACTER && !LACKED_BY_CLIENT.test(message)) {
    return { lacked: 'character', isAbout: (text) => !isAscii(text) };
  }
  if (!INPUT_ERRORS.includes(code)) {
    return undefined;
  }
  return {
    lacked: routine === 'enum_in' ? 'label' : 'value',
    isAbout: (text) => quotes(message, text),
  };
}

/** How PostgreSQL fails for a text. */
export const rejections: Rejections = {
  of: rejectionOf,
  isAftermath: (error) => driverErrorOf(error).code === IN_FAILED_TRANSACTION,
  wary: (dialect) => ({ ...dialect, hasExactEnums: undefined, collated: waryCollated }),
};
