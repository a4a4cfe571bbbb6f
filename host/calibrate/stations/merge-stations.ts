import type { StationDescription } from '../../model/tracking.js';
import { stationName } from '../lighthouse/walk.js';

/**
 * The entries of the new stations file. An old entry that was not placed anew stays, with its place only if the world
 * is still the old one. Where two want one key, the one that is in use now keeps it and the other takes a free one.
 */
export function mergeStations(
  placed: StationDescription[],
  known: readonly StationDescription[],
  sameWorld: boolean,
): { all: StationDescription[]; warnings: string[] } {
  const isReplaced = (old: StationDescription): boolean =>
    placed.some(
      (station) =>
        station.version !== old.version || (old.id && station.id ? old.id === station.id : old.key === station.key),
    );
  const unseen = known.filter((old) => !isReplaced(old));
  const warnings = unseen
    .filter((old) => old.worldFromStation)
    .map(
      (old) =>
        `station ${stationName(old)} of the old file ${sameWorld ? 'keeps its old place' : 'has no place in the new world frame'}.`,
    );
  const wanted = [...placed, ...unseen.map((old) => (sameWorld ? old : { ...old, worldFromStation: undefined }))];
  const all: StationDescription[] = [];
  for (const station of wanted) {
    let { key } = station;
    if (all.some((other) => other.key === key)) {
      key = 0;
      while ([...wanted, ...all].some((other) => other.key === key)) key++;
    }
    all.push({ ...station, key });
  }
  return { all: all.sort((a, b) => a.key - b.key), warnings };
}
