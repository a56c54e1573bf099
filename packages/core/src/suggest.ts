const MAX_SUGGESTIONS = 3;

/** The candidates that `typed` could be a slip for, closest first. */
export function nearest(typed: string, candidates: Iterable<string>): string[] {
  const wanted = simplify(typed);
  const allowed = Math.max(1, Math.floor(wanted.length / 3));
  const close: [string, number][] = [];
  for (const candidate of candidates) {
    const simple = simplify(candidate);
    if (Math.abs(simple.length - wanted.length) > allowed) {
      continue;
    }
    const distance = editDistance(wanted, simple);
    if (distance <= allowed && distance < Math.max(wanted.length, 1)) {
      close.push([candidate, distance]);
    }
  }
  return close
    .sort((a, b) => a[1] - b[1])
    .slice(0, MAX_SUGGESTIONS)
    .map(([candidate]) => candidate);
}

function simplify(name: string): string {
  return name.toLowerCase().replace(/[_ -]/g, '');
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const cell = (i: number, j: number): number => rows[i]?.[j] ?? Number.POSITIVE_INFINITY;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const replace = cell(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap =
        a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? cell(i - 2, j - 2) + 1 : replace;
      row.push(Math.min(cell(i - 1, j) + 1, cell(i, j - 1) + 1, replace, swap));
    }
  }
  return cell(a.length, b.length);
}
