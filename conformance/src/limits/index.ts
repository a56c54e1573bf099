import { BYTE_EDGES } from './bytes.js';
import { CONDITION_EDGES } from './conditions.js';
import type { Edge } from './edge.js';
import { PATTERN_EDGES } from './patterns.js';
import { SHAPE_EDGES } from './shapes.js';
import { VALUE_EDGES } from './values.js';

/** The edges of the limits on a request. Those in responses.ts need more rows, and are apart. */
export const EDGES: readonly Edge[] = [
  ...BYTE_EDGES,
  ...CONDITION_EDGES,
  ...VALUE_EDGES,
  ...SHAPE_EDGES,
  ...PATTERN_EDGES,
];
