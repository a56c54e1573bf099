export function parse(
  text: string,
  options: { startRule: 'Path' | 'Predicate'; filters: number; descents: number },
): unknown;
