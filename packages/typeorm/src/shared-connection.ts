// On SQLite, TypeORM has one connection for all requests.
import type { QueryRunner } from 'typeorm';

/**
 * Runs `read` in a transaction, which hides what other processes write, unless one is open already.
 *
 * - TypeORM is not told of the transaction. Another request's `save()` would take it for its own,
 *   and would not roll back when it failed.
 * - Other requests' transactions wait until it ends.
 * - It always commits, since other requests' single statements may have run inside it.
 */
export async function holdingOthers<Result>(
  runner: QueryRunner,
  read: () => Promise<Result>,
): Promise<Result> {
  const isHeldAlready = Object.hasOwn(runner, 'startTransaction');
  if (runner.isTransactionActive || isHeldAlready) {
    return read();
  }
  const { startTransaction } = runner;
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  runner.startTransaction = async (isolation): Promise<void> => {
    await released;
    return startTransaction.call(runner, isolation);
  };
  try {
    await runner.query('SAVEPOINT filterspec_snapshot');
    try {
      return await read();
    } finally {
      await runner.query('RELEASE filterspec_snapshot');
    }
  } finally {
    Reflect.deleteProperty(runner, 'startTransaction');
    release();
  }
}
