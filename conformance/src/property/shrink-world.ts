import type { Case } from './cases.js';
import { checkCase, type Disagreement } from './check-case.js';
import { Oracle } from './oracle.js';
import { TABLE_NAMES } from './tables.js';
import type { World } from './world.js';

/** Removes rows, in ever smaller runs, for as long as the backend still disagrees. */
export async function shrinkWorld(
  start: World,
  testCase: Case,
  first: Disagreement,
): Promise<{ world: World; disagreement: Disagreement }> {
  let smallest = { world: start, disagreement: first };
  for (const table of TABLE_NAMES) {
    for (let size = start[table].length; size >= 1; size >>= 1) {
      for (let from = 0; from < smallest.world[table].length; ) {
        const world = {
          ...smallest.world,
          [table]: smallest.world[table].filter((_, i) => i < from || i >= from + size),
        };
        await first.backend.load(world);
        const { disagreement } = await checkCase(testCase, new Oracle(world), [first.backend]);
        if (disagreement === undefined) {
          from += size;
        } else {
          smallest = { world, disagreement };
        }
      }
    }
  }
  await first.backend.load(smallest.world);
  return smallest;
}
