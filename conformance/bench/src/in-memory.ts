import { deepStrictEqual } from 'node:assert';
import { toPredicate } from '@filterspec/core';
import { guard } from '@ucast/mongo2js';
import { formatTime, pick, printTable, race } from './measure.js';
import { defineOrders, STATUSES } from './resources.js';

export async function benchInMemory(): Promise<void> {
  const orders = defineOrders();
  const objects = Array.from({ length: 100_000 }, (_, id) => ({
    id,
    status: STATUSES[pick(id, 7) % 5],
    quantity: pick(id, 11),
    customerId: pick(id, 1009),
    note: id % 3 === 0 ? null : `note ${id}`,
  }));
  const ours = (n: number): object[] =>
    objects.filter(
      toPredicate(
        orders,
        `status in (paid, shipped) and quantity gt ${n % 5} and (customerId lt ${200 + (n % 500)} or note is null)`,
      ),
    );
  const ucast = (n: number): object[] =>
    objects.filter(
      guard({
        status: { $in: ['paid', 'shipped'] },
        quantity: { $gt: n % 5 },
        $or: [{ customerId: { $lt: 200 + (n % 500) } }, { note: null }],
      }),
    );
  deepStrictEqual(ours(1), ucast(1));
  const [time = 0, peer = 0] = await race([ours, ucast], 3);
  printTable(
    'Filtering 100,000 objects',
    ['filterspec', '÷ `@ucast/mongo2js`'],
    [[formatTime(time), (time / peer).toFixed(2)]],
  );
}
