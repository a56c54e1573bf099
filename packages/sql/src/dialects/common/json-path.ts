import type { Path } from '@filterspec/core';

/** A path such as `$."items"[0]`, as SQLite and MySQL write it. `quote` writes one key. */
export function printJsonPath(path: Path, quote: (key: string) => string): string {
  let written = '$';
  for (const step of path) {
    if (typeof step === 'number') {
      written += `[${step}]`;
    } else {
      written += `.${quote(step)}`;
    }
  }
  return written;
}
