import { deepStrictEqual } from 'node:assert';
import { toPredicate } from '@filterspec/core';
import { guard } from '@ucast/mongo2js';
import { pick, race } from '../measure.js';
import { formatTime, printPlace, printTable } from '../report.js';
import { defineOrders, STATUSES } from '../tuned/resources.js';

const SECONDS = 3;

/** Times `toPredicate` over many objects, beside ucast. */
export async function benchInMemory(): Promise<void> {
  const orders = defineOrders();
  const objects = Array.from({ length: 100_000 }, (_, id) => ({
    id,
    status: STATUSES[pick(id, 7) % STATUSES.length],
    quantity: pick(id, 11),
    customerId: pick(id, 1009),
    note: id % 3 === 0 ? null : `note ${id}`,
  }));
  const ours = (round: number): object[] => {
    const filter = `status in (paid, shipped) and quantity gt ${round % 5} and (customerId lt ${200 + (round % 500)} or note is null)`;
    return objects.filter(toPredicate(orders, filter));
  };
  const ucast = (round: number): object[] => {
    const matches = guard<(typeof objects)[number]>({
      status: { $in: ['paid', 'shipped'] },
      quantity: { $gt: round % 5 },
      $or: [{ customerId: { $lt: 200 + (round % 500) } }, { note: null }],
    });
    return objects.filter(matches);
  };
  deepStrictEqual(ours(1), ucast(1));
  const [time = 0, peer = 0] = await race([ours, ucast], SECONDS);
  printPlace('docs/performance.md: In memory');
  printTable(['filterspec', '÷ `@ucast/mongo2js`'], [[formatTime(time), (time / peer).toFixed(2)]]);
}
