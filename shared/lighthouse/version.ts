import { Station } from './station.js';

/** A native build tracks one version only, so it swaps this file for a constant and drops the other's code. */
export function isVersion2(station: Station): boolean {
  return station.version === 2;
}
