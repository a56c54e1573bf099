export const parse: import('../common/parse.js').Parser;
