import { PLACEHOLDER_DAY } from '@filterspec/core/backend';

const PLAIN = '-?([0-9][0-9]?|[1-9][0-9][0-9]):[0-5][0-9](:[0-5][0-9]([.][0-9]+)?)?';
const DATED = `${PLACEHOLDER_DAY}[0-9][0-9]:[0-5][0-9]:[0-5][0-9]([.][0-9]+)?`;

/** What a text must be to have a reading as a time, as a regular expression without anchors. */
export const TIME_OF_DAY_SYNTAX: string = `(${PLAIN}|${DATED})`;
