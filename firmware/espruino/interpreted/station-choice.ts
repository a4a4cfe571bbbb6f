import type { SweepPair } from './sweep-pair.js';

/** For this long a measured turn predicts the station's phase well enough, even by setWatch. */
const MEMORY_SECONDS = 3;

let lastSeconds = -1;
let place = -1;

/** Bursts carry no station id, so the world frame's station is known by its place in the pair, or else by its phase. */
export function isChosen(pair: SweepPair, seconds: number, turnSeconds: number): boolean {
  if (lastSeconds < 0 || !pair.shared) return true;
  if (pair.place >= 0 && place >= 0) return pair.place === place;
  if (seconds - lastSeconds > MEMORY_SECONDS) return place < 0;
  // Two stations sweep in alternate turns.
  return Math.round((seconds - lastSeconds) / turnSeconds) % 2 === 0;
}

export function choose(pair: SweepPair, seconds: number): void {
  lastSeconds = seconds;
  if (pair.place >= 0) place = pair.place;
}

export function forgetChoice(): void {
  lastSeconds = -1;
  place = -1;
}
