import { useEffect, useState } from 'preact/hooks';

export interface Request<Value> {
  /** The latest answer. It stays while the next is loading or has failed. */
  readonly value: Value | undefined;
  readonly error: Error | undefined;
  readonly isLoading: boolean;
  retry(): void;
}

/** Long enough to skip the keystrokes in a word. */
const DELAY = 120;

/** Loads again whenever `key` changes, and abandons the request before. */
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
    const timer = setTimeout(run, outcome.id === undefined ? 0 : DELAY);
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
