import type { Duplex } from 'node:stream';
import { makeScene } from '../simulate/lighthouse/index.js';
import { openVirtualBoard } from './virtual-board.js';

/** A virtual board on a walk between two stations, flashed with the room's stations file. */
export function openDemoBoard(): Duplex {
  const scene = makeScene({ stationCount: 2, motion: 'walk' });
  return openVirtualBoard({ scene, stations: scene.stations });
}
