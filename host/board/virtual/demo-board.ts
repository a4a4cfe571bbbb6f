import type { Duplex } from 'node:stream';
import { makeScene } from '../../simulate/lighthouse/index.js';
import { openVirtualBoard } from './virtual-board.js';

/** A virtual board on a walk between two stations, whose places it knows. */
export function openDemoBoard(): Duplex {
  const scene = makeScene({ stationCount: 2, motion: 'walk' });
  // Entries with no id are matched by the order of the flashes, so poses do not wait for the stations to name themselves.
  return openVirtualBoard({ scene, stations: scene.stations.map((station) => ({ ...station, id: undefined })) });
}
