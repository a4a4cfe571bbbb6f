import { InputError } from '../../errors.js';

/** Far above real use. Past them a file is refused at once, before it can cost much time or memory. */
export const LIMITS = {
  /** In characters. The longest real lines are libsurvive's device descriptions, of about 17,000. */
  lineLength: 1_000_000,
  nesting: 64,
  settingsBytes: 1_000_000,
  /** Keys, values, punctuation and runs of space. A headset's description has about 3,000. */
  settingsTokens: 100_000,
  diodes: 32,
  stations: 16,
  beacons: 100_000,
  cameras: 256,
} as const;

export function checkLimit(name: string, what: 'diodes' | 'stations' | 'beacons' | 'cameras', count: number): void {
  if (count <= LIMITS[what]) return;
  throw new InputError(`${name} has ${count} ${what}, and the limit is ${LIMITS[what]}. Leave some out.`);
}
