import type { Session } from './session.js';

/** Whether the caller's query locks what it reads. A plan must then not read beyond its page. */
export function takesLock({ caller }: Session): boolean {
  return caller !== undefined && caller.query.clauses.lock.length > 0;
}
