/** At most `most` of the items, spread evenly from the first on. */
export function evenlyChosen<T>(items: ArrayLike<T>, most: number): T[] {
  const count = Math.min(items.length, most);
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}
