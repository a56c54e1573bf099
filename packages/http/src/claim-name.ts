/** `wanted`, with a number after it if it is taken. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) {
    name = `${wanted}_${number}`;
  }
  taken.add(name);
  return name;
}
