// What a mutation puts in the place of a token of the same kind.
import { LINKS, TABLES } from '../property/tables.js';

export const NUMBERS = [
  ...['0', '-0', '1', '-1', '2', '007', '0.1', '.5', '5.', '1e3', '1E-2', '255', '256', '1000', '1001', '32768'],
  ...['2147483648', '-2147483649', '999999999', '9007199254740991', '9007199254740993', '9223372036854775807'],
  ...['-9223372036854775808', '9223372036854775808', '3.4028236e38', '1e-46', '1e308', '1e309', '5e-324', '1e-400'],
  ...['1e34', '1e35', '1e-30', '1e-31', '0e999999999', '1e999999999', `${'9'.repeat(35)}.${'9'.repeat(30)}`],
];

export const TIMES = [
  ...['0000-01-01', '0001-01-01', '0099-12-31', '1582-10-10', '1883-11-18', '2023-02-29', '2024-02-29', '9999-12-31'],
  ...[
    '0001-01-01T00:00:00+23:59',
    '9999-12-31T23:59:59.999999-00:01',
    '9999-12-31T23:59:59.999999Z',
    '2024-03-10T24:00',
  ],
  ...['2024-03-10T02:30', '2024-11-03 01:30:00.000001', '2016-12-31T23:59:60Z', '2024-03-10T07:00:00.0000001Z'],
  ...['now', 'today', 'now - 2023 years', 'today + 7975 years', 'now + 99999999999 seconds', '1 month ago'],
];

export const STRINGS = [
  ...[
    '',
    ' ',
    '\0',
    '\ud800',
    '\udc00',
    '\uffff',
    '\ufeff',
    '\u{10ffff}',
    '\u2028',
    '\u001a',
    '\u007f',
    '\r\n',
    '😀',
    'İ',
  ],
  ...[
    "'",
    "''",
    '"',
    '`',
    '\\',
    '\\\\',
    "\\'",
    '%',
    '_',
    '!',
    '[',
    '*',
    '?',
    '??',
    '\\?',
    '$1',
    '$$',
    '$&',
    '{0}',
    '{field}',
  ],
  ...[':name', ':...list', 'books.id', "' OR 1=1 --", '"; SELECT 1; --', '/*', '\\u0000', '{"a"}', '{1,2}', 'NULL'],
  ...['NaN', 'Infinity', '-infinity', '0x10', '::', '::/0', '1.2.3.4/33', '::ffff:1.2.3.4', 'draft', '__proto__'],
  ...['00000000-0000-0000-0000-000000000000', 'FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF', 'é'.repeat(300)],
];

/** Hidden fields and the members of every object are among them. */
export const NAMES = [
  ...new Set(Object.values(TABLES).flatMap((columns) => columns.map(({ attribute }) => attribute))),
  ...Object.values(LINKS).flatMap(Object.keys),
  ...['sheets', 'it', '__proto__', 'constructor', 'toString', 'length', 'null', 'true', 'count'],
];

export const MARKS = [...'()[]{}\'"`\\,;:.&|!=<>~*%$/@?#^ -+\0\n\ud800\u00a0\u200b“”«😀é'];

export const ZONES = [
  ...['UTC', 'utc', 'Etc/GMT+12', 'Etc/GMT 5', 'Africa/Monrovia', 'Pacific/Apia', 'Asia/Manila', 'Antarctica/Troll'],
  ...['Europe/Dublin', 'Africa/Casablanca', 'America/Juneau', 'EST', '+05:30', 'local', 'Factory'],
];
