import type { EngineName } from '../../../dist/esm/databases/index.js';
import { race } from '../measure.js';
import { ENGINE_TITLES, printPlace, printRatios, type Times } from '../report.js';
import type { Run } from '../run.js';
import { helpDesk, sizesFor } from './help-desk.js';
import { openKnex } from './knex.js';
import { EVERYDAY } from './requests.js';
import { openSequelize } from './sequelize.js';
import { sidesOf, warmUp } from './sides.js';
import { openTypeOrm } from './typeorm.js';

/** Prints the engine's table, and gives the mean for each ORM. */
async function benchEngine(run: Run, engine: EngineName): Promise<number[]> {
  const sizes = sizesFor(run.rows);
  const database = await helpDesk(run, engine, sizes);
  const orms = [openKnex(database), openSequelize(database), await openTypeOrm(database)];
  try {
    for (const orm of orms) {
      await warmUp(orm, sizes, engine, run.seconds * 2);
    }
    const results = new Map<string, Times[]>();
    for (const request of EVERYDAY) {
      const times: Times[] = [];
      for (const orm of orms) {
        const sides = await sidesOf(orm, request, sizes, engine);
        const [ours = 0, byHand = 0] = await race([sides.ours, sides.byHand], run.seconds);
        times.push([ours, byHand]);
      }
      results.set(request.name, times);
    }
    const names = orms.map(({ name }) => name);
    return printRatios(engine, names, results);
  } finally {
    await Promise.all(orms.map((orm) => orm.close()));
  }
}

/** Times quick-start resources on ordinary indexes, beside hand-written SQL. */
export async function benchOrdinary(run: Run): Promise<void> {
  printPlace('docs/performance.md: Everyday requests');
  const ranges: string[] = [];
  for (const engine of run.engines) {
    const means = await benchEngine(run, engine);
    const [least, most] = [Math.min(...means), Math.max(...means)];
    ranges.push(`${least.toFixed(2)} to ${most.toFixed(2)} on ${ENGINE_TITLES[engine]}`);
  }
  printPlace('README.md: Figures');
  console.log(`\n${new Intl.ListFormat('en-GB').format(ranges)}`);
}
