import { subscribe, unsubscribe } from 'node:diagnostics_channel';

/** The channel on which the SQL layer names each plan that it takes. */
const CHANNEL = 'filterspec:plan';

/** Runs `work`, and counts how often each plan was taken meanwhile. */
export async function countingPlans<Result>(
  work: () => Promise<Result>,
): Promise<{ result: Result; plans: Map<string, number> }> {
  const plans = new Map<string, number>();
  const count = (name: unknown): void => {
    plans.set(String(name), (plans.get(String(name)) ?? 0) + 1);
  };
  subscribe(CHANNEL, count);
  try {
    return { result: await work(), plans };
  } finally {
    unsubscribe(CHANNEL, count);
  }
}
