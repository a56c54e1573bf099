const MAX_SUGGESTIONS = 3;

/** A name may have one typing mistake for each this many characters, and always one. */
const CHARACTERS_PER_MISTAKE = 3;

/** Up to three of the candidates that `typed` could be a misspelling of, closest first. */
export function nearest(typed: string, candidates: Iterable<string>): string[] {
  const wanted = simplify(typed);
  const maxDistance = Math.max(1, Math.floor(wanted.length / CHARACTERS_PER_MISTAKE));
  const matches: { candidate: string; distance: number }[] = [];
  for (const candidate of candidates) {
    const simplified = simplify(candidate);
    // The distance is at least the difference in length, which is far cheaper to find.
    if (Math.abs(simplified.length - wanted.length) > maxDistance) {
      continue;
    }
    const distance = editDistance(wanted, simplified);
    // `x` is one edit from `y`, yet has nothing in common with it.
    const isUnrelated = distance >= Math.max(wanted.length, 1);
    if (distance <= maxDistance && !isUnrelated) {
      matches.push({ candidate, distance });
    }
  }
  matches.sort((left, right) => left.distance - right.distance);
  return matches.slice(0, MAX_SUGGESTIONS).map(({ candidate }) => candidate);
}

/** Makes `unit_price` and `unitPrice` the same. */
function simplify(name: string): string {
  return name.toLowerCase().replace(/[_ -]/g, '');
}

/** The fewest insertions, deletions, replacements and swaps of neighbours from one to the other. */
function editDistance(source: string, target: string): number {
  // A cell is the distance between the prefixes of `source` and `target` of those two lengths.
  const table = [Array.from({ length: target.length + 1 }, (_, column) => column)];
  const cell = (row: number, column: number): number =>
    table[row]?.[column] ?? Number.POSITIVE_INFINITY;

  for (let row = 1; row <= source.length; row++) {
    const cells = [row];
    table.push(cells);
    for (let column = 1; column <= target.length; column++) {
      const isSame = source[row - 1] === target[column - 1];
      const byDeleting = cell(row - 1, column) + 1;
      const byInserting = cell(row, column - 1) + 1;
      const byReplacing = cell(row - 1, column - 1) + (isSame ? 0 : 1);
      let distance = Math.min(byDeleting, byInserting, byReplacing);

      const isSwapped =
        source[row - 1] === target[column - 2] && source[row - 2] === target[column - 1];
      if (isSwapped) {
        distance = Math.min(distance, cell(row - 2, column - 2) + 1);
      }
      cells.push(distance);
    }
  }
  return cell(source.length, target.length);
}
