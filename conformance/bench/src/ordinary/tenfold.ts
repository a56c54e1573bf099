import type { EngineName } from '../../../dist/esm/databases/index.js';
import { race } from '../measure.js';
import { printByEngine, printPlace } from '../report.js';
import type { Run } from '../run.js';
import { helpDesk, sizesFor } from './help-desk.js';
import { openKnex } from './knex.js';
import { EVERYDAY } from './requests.js';
import { sidesOf, warmUp } from './sides.js';

/** Hand-written SQL is timed too, to show how much of the growth is the engine's own. */
async function benchEngine(run: Run, engine: EngineName): Promise<Map<string, string>> {
  const smallSizes = sizesFor(run.rows / 10);
  const largeSizes = sizesFor(run.rows);
  const smallDesk = openKnex(await helpDesk(run, engine, smallSizes));
  const largeDesk = openKnex(await helpDesk(run, engine, largeSizes));
  try {
    await warmUp(smallDesk, smallSizes, engine, run.seconds * 2);
    const figures = new Map<string, string>();
    for (const request of EVERYDAY.filter(({ isIndexed }) => isIndexed)) {
      const small = await sidesOf(smallDesk, request, smallSizes, engine);
      const large = await sidesOf(largeDesk, request, largeSizes, engine);
      const [oursSmall = 0, oursLarge = 0] = await race([small.ours, large.ours], run.seconds);
      const [handSmall = 0, handLarge = 0] = await race(
        [small.byHand, large.byHand],
        run.seconds / 2,
      );
      const ours = (oursLarge / oursSmall).toFixed(2);
      const byHand = (handLarge / handSmall).toFixed(2);
      figures.set(request.name, `${ours} (${byHand})`);
    }
    return figures;
  } finally {
    await Promise.all([smallDesk.close(), largeDesk.close()]);
  }
}

/** Shows by how much ten times the rows slow the requests that an index serves. */
export async function benchTenfold(run: Run): Promise<void> {
  const columns = new Map<EngineName, Map<string, string>>();
  for (const engine of run.engines) {
    columns.set(engine, await benchEngine(run, engine));
  }
  printPlace('docs/performance.md: Ten times the rows');
  printByEngine('Request', columns);
}
