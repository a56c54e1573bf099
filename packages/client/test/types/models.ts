import { and, from, type RowOf, today } from '@filterspec/client';
import { resourceFromModel } from '@filterspec/sequelize';
import { resourceFromEntity } from '@filterspec/typeorm';
import type {
  CreationOptional,
  InferAttributes,
  Model,
  ModelStatic,
  NonAttribute,
} from 'sequelize';
import type { Repository } from 'typeorm';
import { expectTypeOf } from 'vitest';

declare function rowOf<Q>(query: Q): RowOf<Q>;

interface AlbumModel extends Model<InferAttributes<AlbumModel>> {
  id: CreationOptional<number>;
  title: CreationOptional<string>;
  genre: 'rock' | 'jazz' | null;
  createdAt: CreationOptional<Date>;
  price: string;
  cost: number;
  tracks?: NonAttribute<TrackModel[]>;
}
interface TrackModel extends Model<InferAttributes<TrackModel>> {
  id: number;
  name: string;
  album?: NonAttribute<AlbumModel>;
}
declare const Album: ModelStatic<AlbumModel>;
declare const Track: ModelStatic<TrackModel>;

const albums = resourceFromModel(Album, {
  fields: {
    id: true,
    name: { from: 'title' },
    genre: true,
    createdAt: true,
    price: { type: 'decimal' },
  },
  relations: { tracks: () => tracks },
  scopes: { since: { args: ['datetime'], filter: true } },
  facets: ['genre'],
});
const tracks = resourceFromModel(Track, { fields: ['id', 'name'], relations: { album: albums } });

const fromModel = from<typeof albums>()
  .where((album) => album.tracks.any((track) => track.album.createdAt.gt(new Date())))
  .where((album) => album.since(new Date()))
  .where((album) => album.name.icontains('live'))
  .facets('genre');
expectTypeOf(rowOf(fromModel.include('tracks'))).toEqualTypeOf<{
  id: number;
  name: string;
  genre: 'rock' | 'jazz' | null;
  createdAt: string;
  price: `${number}`;
  tracks: { id: number; name: string }[];
}>();
// @ts-expect-error not listed
fromModel.where((album) => album.cost.gt(1));
// @ts-expect-error not a member
fromModel.where((album) => album.tracks.album.genre.eq('pop'));
// @ts-expect-error not offered
fromModel.facets('name');

interface Person {
  id: number;
  email: string | null;
  tags: string[];
  address: { city: string };
  boss: Person | null;
  reports: Promise<Person[]>;
}
declare const repository: Repository<Person>;

const people = resourceFromEntity(repository, {
  fields: { id: true, email: true, tags: true, city: { from: 'address.city' } },
  relations: {
    boss: { fields: ['email'] },
    reports: { resource: () => people, includable: false },
  },
});
const fromEntity = from<typeof people>().where((person) => person.reports.reports.tags.has('a'));
expectTypeOf(rowOf(fromEntity.select('city', 'tags', 'boss'))).toEqualTypeOf<{
  city: string;
  tags: string[];
  boss: { email: string | null } | null;
}>();
// @ts-expect-error not listed for a boss
fromEntity.where((person) => person.boss.id.eq(1));
// @ts-expect-error not a string
fromEntity.where((person) => person.email.eq(1));
// @ts-expect-error not includable
fromEntity.include('reports');

enum Priority {
  Low,
  High,
}
interface Task {
  id?: number;
  priority: Priority;
  cost: string;
  views: string;
  dueOn: string;
  note?: string;
  memo: string;
}
declare const taskRepository: Repository<Task>;

const tasks = resourceFromEntity(taskRepository, {
  fields: {
    id: true,
    priority: { values: Priority },
    cost: { scale: 2 },
    views: { type: 'integer' },
    dueOn: { type: 'date' },
    note: true,
    memo: { type: 'string', nullable: true },
  },
});
const fromTasks = from<typeof tasks>().where((task) =>
  and(task.priority.eq('High'), task.cost.gt(9), task.views.gt(9), task.dueOn.lt(today())),
);
expectTypeOf(rowOf(fromTasks)).toEqualTypeOf<{
  id: number;
  priority: 'Low' | 'High';
  cost: `${number}`;
  views: number;
  dueOn: string;
  note: string | null;
  memo: string | null;
}>();
// @ts-expect-error the server takes the name
fromTasks.where((task) => task.priority.eq(Priority.High));
