import type { FieldType, Value } from '@filterspec/core';

/** Those of RFC 5322, and others in wide use. One that names several zones, such as IST, is left out. */
const ZONES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '+00:00': 'UT UTC GMT WET',
    '+01:00': 'BST CET WEST',
    '+02:00': 'CEST EET',
    '+03:00': 'EEST MSK',
    '+08:00': 'HKT SGT',
    '+09:00': 'JST KST',
    '+10:00': 'AEST',
    '+11:00': 'AEDT',
    '+12:00': 'NZST',
    '+13:00': 'NZDT',
    '-04:00': 'EDT',
    '-05:00': 'EST CDT',
    '-06:00': 'CST MDT',
    '-07:00': 'MST PDT',
    '-08:00': 'PST AKDT',
    '-09:00': 'AKST',
    '-10:00': 'HST',
  }).flatMap(([offset, names]) => names.split(' ').map((name) => [name, offset])),
);

const NAMED_ZONE = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?([a-z]{2,4})$/i;

/** To SQL, a date compared with a datetime is its midnight, not its whole day, and a zone can go by its letters. */
export function sqlTime(value: Value, type: FieldType | undefined): Value {
  if (typeof value !== 'string') {
    return value;
  }
  if (type === 'datetime' && /^\d{4}-\d\d-\d\d$/.test(value)) {
    return `${value}T00:00:00`;
  }
  if (type !== 'datetime' && type !== undefined) {
    return value;
  }
  const [, time, zone = ''] = NAMED_ZONE.exec(value) ?? [];
  const offset = ZONES.get(zone.toUpperCase());
  return offset === undefined ? value : time + offset;
}
