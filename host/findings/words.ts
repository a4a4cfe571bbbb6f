// Phrases that several findings share.
import type { StationDescription } from '../model/tracking.js';

export const percent = (share: number): string => `${(share * 100).toFixed(share < 0.1 ? 1 : 0)} %`;

export function listed(items: readonly (string | number)[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export const capitalised = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());

export const uncapitalised = (text: string): string => text.replace(/^./, (letter) => letter.toLowerCase());

export const diodeNames = (diodes: readonly number[]): string =>
  `${diodes.length === 1 ? 'diode' : 'diodes'} ${listed(diodes)}`;

export function stationName({ id, version, key }: StationDescription): string {
  if (id) return `station ${id}`;
  if (version === 2) return `the station on channel ${key + 1}`;
  return key >= 0 ? `station ${key}` : 'the station in sight';
}
