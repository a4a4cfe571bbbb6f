import type { Duplex } from 'node:stream';
import { makeScene } from '../simulate/lighthouse/index.js';
import { openVirtualBoard } from './virtual-board.js';

/** A virtual board on a walk between two stations, whose places it knows. */
export const openDemoBoard = (): Duplex => openVirtualBoard({ scene: makeScene({ stationCount: 2, motion: 'walk' }) });
