export function parse(text: string, options: { readonly startRule: string }): unknown;
