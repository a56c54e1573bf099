import { channel } from 'node:diagnostics_channel';

/** Each way in which a request is answered by other statements than the plain ones. */
type PlanName =
  | 'a lookup without an order'
  | 'a page as stored'
  | 'a page sorted in memory'
  | 'a page fetched again'
  | 'a page that ends among the values'
  | 'a page that ends with the last value'
  | 'a page of values and nulls'
  | 'a page after an offset beyond its first part'
  | 'a page in one layout'
  | 'a page in a layout that was not expected'
  | 'a page up to a bound in a run'
  | 'a page up to its last value'
  | 'a page of few rows sorted through a relation'
  | 'a page along a related index'
  | 'a page among the first rows'
  | 'a list of related keys'
  | 'distinct among the first rows'
  | 'the first groups by a column'
  | 'extremes from sorted pages'
  | 'counts in the order of a collation'
  | 'counts by a foreign key';

const taken = channel('filterspec:plan');

/** Tells listeners that a plan was taken, so that generated cases can show that they reach each. */
export function notePlan(name: PlanName): void {
  taken.publish(name);
}
