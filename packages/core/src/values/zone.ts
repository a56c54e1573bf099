// Time zones, from the runtime's own database. Times here are whole seconds since 1970.
// A "wall" time is what a zone's clocks show, counted as if it were UTC.

/** Seconds in a minute. */
export const MINUTE = 60;

/** Seconds in an hour. */
export const HOUR = 3600;

/** Seconds in a day on which the clocks do not change. */
export const DAY = 86_400;

const FIXED_OFFSET = /^([+-])(\d\d):(\d\d)$/;

/** As `Intl` prints an offset, with the groups of `FIXED_OFFSET` and perhaps seconds. */
const PRINTED_OFFSET = /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/;

const ZONE_NAME = /^[a-z][\w/+-]*$/i;
const THREE_LETTERS = /^[a-z]{3}$/i;
const THREE_LETTER_IANA_ZONE = /^(?:UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|ROC|ROK)$/i;
const UTC_ALIAS = /^(?:Z|[+-]00:00|(?:Etc\/)?(?:UTC|GMT))$/i;

/** No zone has changed its offset and changed it back within this many days. */
const DAYS_BETWEEN_PROBES = 3;

const formatters = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

/** Throws a `RangeError` if the runtime does not know the zone. */
function formatterFor(zone: string): Intl.DateTimeFormat {
  // Names are caseless, so a user could otherwise grow the cache with `eUrOpE/oSlO` and the like.
  const key = zone.toLowerCase();
  let formatter = formatters.get(key);
  if (formatter === undefined) {
    formatter = new Intl.DateTimeFormat('en-US', {
      timeZone: zone,
      year: 'numeric',
      timeZoneName: 'longOffset',
    });
    formatters.set(key, formatter);
  }
  return formatter;
}

/** Whether the name is in the IANA database, as `Europe/Oslo` is and `+01:00` is not. */
export function isIanaZone(name: string): boolean {
  if (name === 'UTC') {
    return true;
  }
  // `Intl` also takes abbreviations such as IST, which could mean India, Ireland or Israel.
  const isAbbreviation = THREE_LETTERS.test(name) && !THREE_LETTER_IANA_ZONE.test(name);
  if (isAbbreviation || !ZONE_NAME.test(name)) {
    return false;
  }
  try {
    formatterFor(name);
    return true;
  } catch {
    return false;
  }
}

let cachedLocal: { readonly setting: string | undefined; readonly zone: string } | undefined;

/** Cached until the variable TZ changes: asking `Intl` takes longer than binding a request. */
function localZone(): string {
  const setting = globalThis.process?.env?.TZ;
  if (cachedLocal === undefined || cachedLocal.setting !== setting) {
    const zone: string | undefined = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    const isKnown = zone !== undefined && zone !== 'Etc/Unknown';
    cachedLocal = { setting, zone: isKnown ? zone : 'UTC' };
  }
  return cachedLocal.zone;
}

/**
 * Checks the zone in which a column is stored: an IANA zone, an offset such as `+02:00`, or `local`
 * for that of the process. Every name of UTC gives `'UTC'`. Throws a `TypeError` for anything else.
 */
export function resolveStorageZone(zone: string): string {
  const name = zone === 'local' ? localZone() : zone;
  if (UTC_ALIAS.test(name)) {
    return 'UTC';
  }
  if (FIXED_OFFSET.test(name) || isIanaZone(name)) {
    return name;
  }
  throw new TypeError(`"${zone}" is not a time zone.`);
}

/** Seconds that the zone is ahead of UTC at an instant, which is in seconds since 1970. */
export function offsetAt(zone: string, instant: number): number {
  if (zone === 'UTC') {
    return 0;
  }
  const match =
    FIXED_OFFSET.exec(zone) ?? PRINTED_OFFSET.exec(formatterFor(zone).format(instant * 1000));
  // `Intl` can print an offset of zero as a bare "GMT".
  if (match === null) {
    return 0;
  }
  const [, sign, hours, minutes, seconds = 0] = match;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds);
  return sign === '-' ? -size : size;
}

/** What the zone's clocks show at an instant. */
export function toWall(zone: string, instant: number): number {
  return instant + offsetAt(zone, instant);
}

/**
 * The instant at which the zone's clocks show a time, both in seconds since 1970. A time that they
 * show twice is the earlier one. A time that they skip is read with the offset before the change.
 */
export function fromWall(zone: string, wall: number): number {
  const offsetBefore = offsetAt(zone, wall - DAY);
  const offsetAfter = offsetAt(zone, wall + DAY);
  if (offsetBefore === offsetAfter || offsetAt(zone, wall - offsetBefore) === offsetBefore) {
    return wall - offsetBefore;
  }
  const isSkipped = offsetAt(zone, wall - offsetAfter) !== offsetAfter;
  return isSkipped ? wall - offsetBefore : wall - offsetAfter;
}

/** The instants in (from, to] at which the zone's offset changes, in seconds since 1970. */
export function transitionsBetween(zone: string, from: number, to: number): number[] {
  const transitions: number[] = [];
  let start = from;
  while (start < to) {
    const end = Math.min(start + DAYS_BETWEEN_PROBES * DAY, to);
    const transition = findTransition(zone, start, end);
    if (transition !== undefined) {
      transitions.push(transition);
    }
    start = transition ?? end;
  }
  return transitions;
}

/** Bisects for the first instant in (start, end] whose offset is not that of `start`. */
function findTransition(zone: string, start: number, end: number): number | undefined {
  const offset = offsetAt(zone, start);
  if (offsetAt(zone, end) === offset) {
    return undefined;
  }
  let unchanged = start;
  let changed = end;
  while (changed - unchanged > 1) {
    const middle = Math.floor((unchanged + changed) / 2);
    if (offsetAt(zone, middle) === offset) {
      unchanged = middle;
    } else {
      changed = middle;
    }
  }
  return changed;
}
