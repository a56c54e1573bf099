/** `2024-03-10T12:00:00.000000Z` as `2024-03-10 12:00:00.000000`. */
export function withSpace(instant: string): string {
  return instant.replace('T', ' ').slice(0, -'Z'.length);
}
