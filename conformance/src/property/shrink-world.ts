import type { Case } from './cases.js';
import { checkCase, type Disagreement } from './check-case.js';
import { Oracle } from './oracle.js';
import { TABLE_NAMES } from './tables.js';
import type { World } from './world.js';

/**
 * Removes rows for as long as the backend still disagrees: a whole table, then halves of it, and so
 * on down to single rows. Leaves the smallest data loaded in the backend.
 */
export async function shrinkWorld(
  start: World,
  testCase: Case,
  first: Disagreement,
): Promise<{ world: World; disagreement: Disagreement }> {
  let smallest = { world: start, disagreement: first };
  for (const table of TABLE_NAMES) {
    for (let size = start[table].length; size >= 1; size = Math.floor(size / 2)) {
      let from = 0;
      while (from < smallest.world[table].length) {
        const world = { ...smallest.world, [table]: smallest.world[table].toSpliced(from, size) };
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
