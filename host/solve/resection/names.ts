// Frames, cameras and beacons have names, which are often numbers.

const MOST_LISTED = 5;
const LONGEST_LISTED = 40;

/** Gives a name's index, or -1. A number also matches another spelling of it, since tools write 7 as 7.0 or 007. */
export function nameFinder(things: readonly { name: string; aliases?: readonly string[] }[]): (name: string) => number {
  const byName = new Map(things.map(({ name }, index) => [name, index]));
  for (const [index, { aliases = [] }] of things.entries())
    for (const alias of aliases) if (!byName.has(alias)) byName.set(alias, index);
  const byNumber = new Map(things.map(({ name }, index) => [Number(name), index]));
  byNumber.delete(Number.NaN);
  return (name) => byName.get(name) ?? byNumber.get(Number(name)) ?? -1;
}

/** Each row's place among the frames: in rising order if all their names are numbers, and else as they first appear. */
export function numberFrames(frames: readonly string[]): { names: string[]; numbers: Int32Array } {
  const seen = new Map<string, number>();
  const numbers = new Int32Array(frames.length);
  for (let row = 0; row < frames.length; row++) {
    if (row > 0 && frames[row] === frames[row - 1]) numbers[row] = numbers[row - 1];
    else {
      numbers[row] = seen.get(frames[row]) ?? seen.size;
      seen.set(frames[row], numbers[row]);
    }
  }
  const names = [...seen.keys()];
  const values = names.map(Number);
  if (values.every((value, i) => i === 0 || !(value < values[i - 1])) || values.some(Number.isNaN)) {
    return { names, numbers };
  }
  const order = names.map((_, i) => i).sort((a, b) => values[a] - values[b]);
  const ranks = new Int32Array(order.length);
  for (const [rank, first] of order.entries()) ranks[first] = rank;
  return { names: order.map((first) => names[first]), numbers: numbers.map((first) => ranks[first]) };
}

/** The first few distinct names, made safe for a message. */
export function listNames(names: Iterable<string>): string {
  const distinct = [...new Set(names)];
  const shown = distinct.slice(0, MOST_LISTED).map((name) =>
    String(name)
      .slice(0, LONGEST_LISTED)
      .replace(/\p{Cc}/gu, '?'),
  );
  return shown.join(', ') + (distinct.length > MOST_LISTED ? ` and ${distinct.length - MOST_LISTED} more` : '');
}
