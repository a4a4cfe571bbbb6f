import { InputError } from '../../errors.js';
import type { StationDescription } from '../../model/tracking.js';
import { checkLimit, LIMITS } from '../io/limits.js';

const MODE_B = 1;

/** `mode` is the channel less one in version 2, and 0, 1 or 2 for A, B or C in version 1. */
export type ListedStation = Omit<StationDescription, 'key'> & { mode: number };

/**
 * Gives each station its key. These programs remember every station that they have seen, so two may share a channel:
 * a placed one keeps it, and the other takes a free key, since its id still tells it.
 */
export function withKeys(name: string, listed: readonly ListedStation[]): StationDescription[] {
  if (listed.length === 0)
    throw new InputError(`${name} lists no station. Make a file with \`pharos calibrate stations\`.`);
  checkLimit(name, 'stations', listed.length);
  const paired = listed.some(({ mode }) => mode === MODE_B);
  const keyOf = ({ version, mode }: ListedStation): number =>
    version === 2 ? mode : Number(paired && mode !== MODE_B);
  const free = Array.from({ length: LIMITS.stations }, (_, key) => key).filter(
    (key) => !listed.map(keyOf).includes(key),
  );
  const taken = new Set<number>();
  const placedFirst = listed.toSorted((a, b) => Number(!a.worldFromStation) - Number(!b.worldFromStation));
  const stations = placedFirst.map((one) => {
    const { mode: _, ...station } = one;
    const key = taken.has(keyOf(one)) || !(keyOf(one) < LIMITS.stations) ? (free.pop() as number) : keyOf(one);
    taken.add(key);
    return { key, ...station };
  });
  return stations.sort((a, b) => a.key - b.key);
}
