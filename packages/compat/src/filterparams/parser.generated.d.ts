export const parse: import('../shared/parse.js').Parser;
