/** Gives `wanted`, or if that is taken `wanted_2` and so on, and adds the name to `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) {
    name = `${wanted}_${number}`;
  }
  taken.add(name);
  return name;
}
