import type { Duplex } from 'node:stream';
import { openRoomBoard } from './virtual-ports.js';

/** A virtual board on a walk between two stations, whose places it knows. */
export const openDemoBoard = (): Duplex => openRoomBoard('walk');
