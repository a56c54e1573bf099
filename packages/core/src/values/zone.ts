// Time zones, from the runtime's own database. Times here are whole seconds since 1970;
// a "wall" time is what a zone's clocks show, counted as if it were UTC.

export const DAY = 86_400;

const FIXED_OFFSET = /^([+-])(\d\d):(\d\d)$/;
const formatters = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

function formatterFor(zone: string): Intl.DateTimeFormat {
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

export function isIanaZone(name: string): boolean {
  if (name === 'UTC') {
    return true;
  }
  // ICU also knows abbreviations such as IST, which stand for different zones in different countries.
  const isAbbreviation =
    /^[a-z]{3}$/i.test(name) && !/^(?:UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|ROC|ROK)$/i.test(name);
  if (isAbbreviation || !/^[a-z][\w/+-]*$/i.test(name)) {
    return false;
  }
  try {
    formatterFor(name);
    return true;
  } catch {
    return false;
  }
}

let local: { readonly setting: string | undefined; readonly zone: string } | undefined;

/** Asking Intl takes longer than binding a request, and only TZ can change its answer. */
function localZone(): string {
  const setting = globalThis.process?.env?.TZ;
  if (local === undefined || local.setting !== setting) {
    const zone: string | undefined = new Intl.DateTimeFormat().resolvedOptions().timeZone;
    local = { setting, zone: zone === undefined || zone === 'Etc/Unknown' ? 'UTC' : zone };
  }
  return local.zone;
}

/** A zone in which a column can be stored: an IANA zone, an offset such as `+02:00`, or `local`. */
export function resolveStorageZone(zone: string): string {
  const name = zone === 'local' ? localZone() : zone;
  if (/^(?:Z|[+-]00:00|(?:Etc\/)?(?:UTC|GMT))$/i.test(name)) {
    return 'UTC';
  }
  if (FIXED_OFFSET.test(name) || isIanaZone(name)) {
    return name;
  }
  throw new TypeError(`"${zone}" is not a time zone.`);
}

/** Seconds that the zone is ahead of UTC at an instant. */
export function offsetAt(zone: string, instant: number): number {
  if (zone === 'UTC') {
    return 0;
  }
  const match =
    FIXED_OFFSET.exec(zone) ??
    /GMT([+-])(\d\d):(\d\d)(?::(\d\d))?/.exec(formatterFor(zone).format(instant * 1000));
  if (match === null) {
    return 0;
  }
  const size = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0);
  return match[1] === '-' ? -size : size;
}

export function toWall(zone: string, instant: number): number {
  return instant + offsetAt(zone, instant);
}

/** A time that the clocks show twice is the earlier one. A time that they skip is read with the offset before. */
export function fromWall(zone: string, wall: number): number {
  const before = offsetAt(zone, wall - DAY);
  const after = offsetAt(zone, wall + DAY);
  if (before === after || offsetAt(zone, wall - before) === before) {
    return wall - before;
  }
  return offsetAt(zone, wall - after) === after ? wall - after : wall - before;
}

/** The instants in (from, to] at which the zone's offset changes. */
export function transitionsBetween(zone: string, from: number, to: number): number[] {
  const found: number[] = [];
  // No zone has changed its offset and changed it back within three days.
  for (let start = from; start < to; ) {
    let end = Math.min(start + 3 * DAY, to);
    const offset = offsetAt(zone, start);
    if (offsetAt(zone, end) !== offset) {
      while (end - start > 1) {
        const middle = Math.floor((start + end) / 2);
        if (offsetAt(zone, middle) === offset) {
          start = middle;
        } else {
          end = middle;
        }
      }
      found.push(end);
    }
    start = end;
  }
  return found;
}
