import { useEffect, useRef, useState } from 'preact/hooks';

const NAMES = ['filter', 'q', 'sort', 'limit', 'after', 'before', 'open', 'panel', 'orm'] as const;

/** All that the page shows follows from these texts, which live in its URL. */
export type State = Readonly<Record<(typeof NAMES)[number], string>>;

/**
 * Changes the state and the URL. Changes in a row that name the same `burst`, such as keystrokes in
 * one input, make one entry in the history.
 */
type Navigate = (changes: Partial<State>, burst?: string) => void;

/** The props of a part of the page that shows and changes the state. */
export interface View {
  readonly state: State;
  readonly navigate: Navigate;
}

/** The latest change, which the next one may continue. */
interface LastChange {
  readonly state: State;
  readonly burst: string | undefined;
  readonly time: number;
  /** The timer of its delayed write to the history, if it had one. */
  readonly timer: number | undefined;
}

/** A pause this long ends a burst. */
const BURST_PAUSE_MS = 2000;

/** Safari throws when a page writes to its history as often as a held key repeats. */
const WRITE_DELAY_MS = 120;

/** A change to one of these gives another list, in which the old cursors mean nothing. */
const LIST_NAMES = ['filter', 'q', 'sort', 'limit'];

function readState(): State {
  const params = new URLSearchParams(location.search);
  const entries = NAMES.map((name) => [name, params.get(name) ?? '']);
  return { ...Object.fromEntries(entries), filter: readFilter(params) };
}

/** As in the API, every `filter` in the URL applies. */
function readFilter(params: URLSearchParams): string {
  const filters = params.getAll('filter').filter((text) => text !== '');
  if (filters.length > 1) {
    return filters.map((text) => `(${text})`).join(' and ');
  }
  return filters[0] ?? '';
}

/** The query string of the texts that are not empty, with its `?`. Without any, it is empty. */
export function toSearch(state: Partial<State>): string {
  const filled = Object.entries(state).filter(([, text]) => text !== '');
  const search = String(new URLSearchParams(filled));
  return search === '' ? '' : `?${search}`;
}

function urlOf(state: State): string {
  return location.pathname + toSearch(state);
}

function withChanges(state: State, changes: Partial<State>): State {
  const isNewList = LIST_NAMES.some((name) => name in changes);
  if (isNewList) {
    return { ...state, after: '', before: '', open: '', ...changes };
  }
  return { ...state, ...changes };
}

function outsideBurst(state: State): LastChange {
  return { state, burst: undefined, time: 0, timer: undefined };
}

/** Puts a state in the history: over the last entry within a burst, and otherwise as a new one. */
function record(previous: LastChange, state: State, burst: string | undefined): LastChange {
  clearTimeout(previous.timer);
  const time = Date.now();
  const isSameBurst = burst !== undefined && burst === previous.burst;
  if (isSameBurst && time - previous.time < BURST_PAUSE_MS) {
    const write = (): void => history.replaceState(null, '', urlOf(state));
    const timer = window.setTimeout(write, WRITE_DELAY_MS);
    return { state, burst, time, timer };
  }
  // The burst's last write may have been cancelled above, and Back should return to where it ended.
  if (previous.timer !== undefined) {
    history.replaceState(null, '', urlOf(previous.state));
  }
  history.pushState(null, '', urlOf(state));
  return { state, burst, time, timer: undefined };
}

/** The state in the page's URL, and the function that changes it. It follows Back and Forward. */
export function useUrlState(): [State, Navigate] {
  const [state, setState] = useState(readState);
  const last = useRef(outsideBurst(state));

  useEffect(() => {
    const restore = (): void => {
      clearTimeout(last.current.timer);
      last.current = outsideBurst(readState());
      setState(last.current.state);
    };
    addEventListener('popstate', restore);
    return () => removeEventListener('popstate', restore);
  }, []);

  const navigate: Navigate = (changes, burst) => {
    const previous = last.current;
    const next = withChanges(previous.state, changes);
    if (toSearch(next) === toSearch(previous.state)) {
      return;
    }
    last.current = record(previous, next, burst);
    setState(next);
  };
  return [state, navigate];
}
