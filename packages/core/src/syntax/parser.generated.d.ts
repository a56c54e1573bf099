export function parse(text: string, options: { startRule: string; host: unknown }): unknown;
