import { FilterError } from '@filterspec/core';
import { connect } from '../database/connect.js';
import { loadFormat } from '../formats.js';
import { buildResources } from '../schema/blueprint.js';
import { answerFrom, type ServerFault } from './answer.js';
import type { Job, Outcome, Setup } from './messages.js';

/** Opens the database in a worker process, and gives the function that answers each job. */
export async function runnerFor(setup: Setup): Promise<(job: Job) => Promise<Outcome>> {
  const db = connect(setup.target);
  const resources = buildResources(setup.blueprints);
  const format = await loadFormat(setup.format);
  const answer = answerFrom(db, resources, format, setup.timeout);
  return async ({ table, input }) => {
    try {
      return { kind: 'body', body: await answer(table, input) };
    } catch (error) {
      if (error instanceof FilterError) {
        return { kind: 'refused', errors: error.errors };
      }
      const { status, message } = error as ServerFault;
      return { kind: 'fault', status, reason: message };
    }
  };
}
