import { useEffect, useRef, useState } from 'preact/hooks';

const NAMES = ['filter', 'q', 'sort', 'limit', 'after', 'before', 'open', 'panel', 'orm'] as const;

/** All that the page shows follows from these texts, which live in its URL. */
export type State = Readonly<Record<(typeof NAMES)[number], string>>;

/** Changes with the same `burst` in a row, such as keystrokes in one input, make one entry in the history. */
type Navigate = (changes: Partial<State>, burst?: string) => void;

/** The props of a part of the page that shows and changes the state. */
export interface View {
  readonly state: State;
  readonly navigate: Navigate;
}

const BURST_PAUSE = 2000;

/** Safari throws when a page writes to its history as often as a held key repeats. */
const WRITE_DELAY = 120;

function read(): State {
  const params = new URLSearchParams(location.search);
  const entries = NAMES.map((name) => [name, params.get(name) ?? '']);
  const filters = params.getAll('filter').filter(Boolean);
  // As in the API, repeats all apply.
  const filter =
    filters.length > 1 ? filters.map((text) => `(${text})`).join(' and ') : (filters[0] ?? '');
  return { ...Object.fromEntries(entries), filter };
}

export function toSearch(state: Partial<State>): string {
  const search = String(
    new URLSearchParams(Object.entries(state).filter(([, text]) => text !== '')),
  );
  return search && `?${search}`;
}

export function useUrlState(): [State, Navigate] {
  const [state, setState] = useState(read);
  const last = useRef({ state, burst: undefined as string | undefined, at: 0, timer: 0 });
  const urlOf = (shown: State): string => location.pathname + toSearch(shown);

  useEffect(() => {
    const restore = (): void => {
      clearTimeout(last.current.timer);
      last.current = { state: read(), burst: undefined, at: 0, timer: 0 };
      setState(last.current.state);
    };
    addEventListener('popstate', restore);
    return () => removeEventListener('popstate', restore);
  }, []);

  const navigate: Navigate = (changes, burst) => {
    const previous = last.current;
    // A cursor is a place in one particular list.
    const isNewList = ['filter', 'q', 'sort', 'limit'].some((name) => name in changes);
    const next = {
      ...previous.state,
      ...(isNewList && { after: '', before: '', open: '' }),
      ...changes,
    };
    if (toSearch(next) === toSearch(previous.state)) {
      return;
    }

    clearTimeout(previous.timer);
    let timer = 0;
    if (burst !== undefined && burst === previous.burst && Date.now() - previous.at < BURST_PAUSE) {
      timer = window.setTimeout(() => history.replaceState(null, '', urlOf(next)), WRITE_DELAY);
    } else {
      if (previous.timer !== 0) {
        history.replaceState(null, '', urlOf(previous.state));
      }
      history.pushState(null, '', urlOf(next));
    }
    last.current = { state: next, burst, at: Date.now(), timer };
    setState(next);
  };
  return [state, navigate];
}
