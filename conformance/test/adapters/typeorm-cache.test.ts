import { filter } from '@filterspec/core';
import { applyFilter, paginate, resourceFromEntity } from '@filterspec/typeorm';
import { beforeEach, expect, test } from 'vitest';
import { idsOf } from '../support/databases.js';
import { defineEntities, seedLibrary } from './support/library.js';
import { eachTypeOrm } from './support/typeorm.js';

eachTypeOrm(
  seedLibrary,
  (module) => ({ entities: defineEntities(module), cache: true }),
  (connected) => {
    const repository = () => connected.dataSource.getRepository('books');
    const builder = () => repository().createQueryBuilder('b');
    const books = () =>
      resourceFromEntity(repository(), {
        fields: ['id', 'title'],
        guard: ({ team }) => filter`team eq ${team}`,
      });
    const of = (team: string) => ({ context: { team } });

    beforeEach(async () => {
      // Left to get its own runner, TypeORM 0.3 would never release it.
      const runner = connected.dataSource.createQueryRunner();
      await connected.dataSource.queryResultCache.synchronize(runner);
      await connected.dataSource.queryResultCache.clear(runner);
      await runner.release();
      await repository().update({ id: 8 }, { title: 'old' });
    });

    test.each<[string, (options) => Promise<readonly object[]>]>([
      [
        'before applyFilter',
        (options) => applyFilter(builder().cache('list', 60_000), books(), '', options).getMany(),
      ],
      [
        'after applyFilter',
        (options) => applyFilter(builder(), books(), '', options).cache('list', 60_000).getMany(),
      ],
      [
        'for paginate',
        async (options) =>
          (await paginate(builder().cache('list', 60_000), books(), '', options)).data,
      ],
    ])(
      'an id given %s shows no other tenant’s rows, and no rows that were cleared',
      async (_, run) => {
        expect(idsOf(await run(of('B')))).toEqual([5, 6]);
        expect(await run(of('C'))).toMatchObject([{ title: 'old' }]);
        await repository().update({ id: 8 }, { title: 'new' });
        await connected.dataSource.queryResultCache.remove(['list']);
        expect(await run(of('C'))).toMatchObject([{ title: 'new' }]);
      },
    );

    test.each<[string, (options) => Promise<readonly object[]>]>([
      [
        'applyFilter',
        (options) => applyFilter(builder().cache(60_000), books(), '', options).getMany(),
      ],
      [
        'paginate',
        async (options) => (await paginate(builder().cache(60_000), books(), '', options)).data,
      ],
    ])('a time is kept by %s, and tells "c" from "C"', async (_, run) => {
      expect(await run(of('C'))).toMatchObject([{ title: 'old' }]);
      await repository().update({ id: 8 }, { title: 'new' });
      expect(await run(of('C'))).toMatchObject([{ title: 'old' }]);
      expect(await run(of('c'))).toEqual([]);
    });

    test('a snapshot reads no cache', async () => {
      const title = async (options) =>
        (await paginate(builder().cache(60_000), books(), '', options)).data[0].title;
      expect(await title(of('C'))).toBe('old');
      await repository().update({ id: 8 }, { title: 'new' });
      expect(await title({ ...of('C'), snapshot: true })).toBe('new');
    });
  },
);
