import type { FieldType, Value } from '@filterspec/core';

/**
 * The zones of RFC 5322, and others in wide use. IST is left out, because it stands for India,
 * Ireland and Israel alike.
 */
const ZONES_BY_OFFSET: Readonly<Record<string, readonly string[]>> = {
  '+00:00': ['UT', 'UTC', 'GMT', 'WET'],
  '+01:00': ['BST', 'CET', 'WEST'],
  '+02:00': ['CEST', 'EET'],
  '+03:00': ['EEST', 'MSK'],
  '+08:00': ['HKT', 'SGT'],
  '+09:00': ['JST', 'KST'],
  '+10:00': ['AEST'],
  '+11:00': ['AEDT'],
  '+12:00': ['NZST'],
  '+13:00': ['NZDT'],
  '-04:00': ['EDT'],
  '-05:00': ['EST', 'CDT'],
  '-06:00': ['CST', 'MDT'],
  '-07:00': ['MST', 'PDT'],
  '-08:00': ['PST', 'AKDT'],
  '-09:00': ['AKST'],
  '-10:00': ['HST'],
};

const OFFSET_BY_ZONE: ReadonlyMap<string, string> = new Map(
  Object.entries(ZONES_BY_OFFSET).flatMap(([offset, zones]) => zones.map((zone) => [zone, offset])),
);

const DATE_ONLY = /^\d{4}-\d\d-\d\d$/;

/** Such as `2024-03-10 12:00 EST`. It captures the time and the zone. */
const TIME_WITH_ZONE = /^(\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?([a-z]{2,4})$/i;

/** Rewrites a time so that the native language reads it as SQL did. Other values stay. */
export function sqlTime(value: Value, type: FieldType | undefined): Value {
  if (typeof value !== 'string') {
    return value;
  }
  // Compared with a datetime, a date is its midnight in SQL. Natively it is the whole day.
  if (type === 'datetime' && DATE_ONLY.test(value)) {
    return `${value}T00:00:00`;
  }
  const mayBeTime = type === 'datetime' || type === undefined;
  return mayBeTime ? withNumericOffset(value) : value;
}

/** `2024-03-10 12:00 EST` becomes `2024-03-10 12:00-05:00`. */
function withNumericOffset(text: string): string {
  const [, time, zone = ''] = TIME_WITH_ZONE.exec(text) ?? [];
  const offset = OFFSET_BY_ZONE.get(zone.toUpperCase());
  return offset === undefined ? text : `${time}${offset}`;
}
