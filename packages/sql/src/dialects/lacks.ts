import { type Engine, needsPostgres } from '@filterspec/core/backend';

/** What SQLite and MySQL both lack. */
export const lacksOutsidePostgres: Engine['lacks'] = (item) => {
  const isNetworkTest =
    item.kind !== 'custom' &&
    item.kind !== 'aggregate' &&
    'subject' in item &&
    item.subject.type.type === 'inet';
  return isNetworkTest ? 'Comparing networks needs PostgreSQL.' : needsPostgres(item);
};
