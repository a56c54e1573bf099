import { FilterError } from '@filterspec/core';
import { connect } from '../database/connect.js';
import { loadFormat } from '../formats.js';
import { buildResources } from '../schema/blueprint.js';
import { answerFrom, type ServerFault } from './answer.js';
import type { Job, Outcome, Setup } from './messages.js';

export async function runnerFor({
  target,
  blueprints,
  format,
  timeout,
}: Setup): Promise<(job: Job) => Promise<Outcome>> {
  const answer = answerFrom(
    connect(target),
    buildResources(blueprints),
    await loadFormat(format),
    timeout,
  );
  return async ({ table, input }) => {
    try {
      return { kind: 'body', body: await answer(table, input) };
    } catch (error) {
      if (error instanceof FilterError) {
        return { kind: 'refused', errors: error.errors };
      }
      return {
        kind: 'fault',
        status: (error as ServerFault).status,
        reason: (error as ServerFault).message,
      };
    }
  };
}
