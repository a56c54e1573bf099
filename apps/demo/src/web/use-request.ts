import { useEffect, useState } from 'preact/hooks';

/** How a request stands, for a component to show. */
export interface Request<Value> {
  /** The latest answer. It stays while the next is loading or has failed. */
  readonly value: Value | undefined;
  readonly error: Error | undefined;
  readonly isLoading: boolean;
  retry(): void;
}

/** The wait before each request but the first, so that typing a word sends only one. */
const DELAY_MS = 120;

/** Calls `load` whenever `key` changes, and aborts the request before it. */
export function useRequest<Value>(
  key: string,
  load: (signal: AbortSignal) => Promise<Value>,
): Request<Value> {
  const [attempt, setAttempt] = useState(0);
  const [outcome, setOutcome] = useState<{ id?: string; value?: Value; error?: Error }>({});
  const id = `${attempt} ${key}`;

  useEffect(() => {
    const controller = new AbortController();
    const run = async (): Promise<void> => {
      try {
        const value = await load(controller.signal);
        if (!controller.signal.aborted) {
          setOutcome({ id, value });
        }
      } catch (error) {
        if (!controller.signal.aborted) {
          setOutcome(({ value }) => ({ id, value, error: error as Error }));
        }
      }
    };
    const isFirst = outcome.id === undefined;
    const timer = setTimeout(run, isFirst ? 0 : DELAY_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [id]);

  const isLoading = outcome.id !== id;
  return {
    value: outcome.value,
    error: isLoading ? undefined : outcome.error,
    isLoading,
    retry: () => setAttempt(attempt + 1),
  };
}
