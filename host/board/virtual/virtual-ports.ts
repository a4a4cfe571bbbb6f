// The ports whose names begin with `sim`.
import type { Duplex } from 'node:stream';
import { InputError } from '../../errors.js';
import { BUILT_IN_RIGS } from '../../model/built-in-rigs.js';
import { makeScene } from '../../simulate/lighthouse/index.js';
import { type Act, acting, makeRoom } from './room.js';
import { openVirtualBoard } from './virtual-board.js';

const ACTS = new Map<string, Act>([
  ['sim:room', 'walk'],
  ['sim:marks', 'marks'],
  ['sim:pivot', 'pivot'],
]);

/** Board seconds in a second, for scripts and tests that should not wait. */
export function virtualSpeed(): number {
  const text = process.env.PHAROS_SIM_SPEED || '1';
  const speed = text === 'max' ? Number.POSITIVE_INFINITY : Number(text);
  if (speed > 0) return speed;
  throw new InputError(`PHAROS_SIM_SPEED is ${JSON.stringify(text)}. Give a number above 0, or max.`);
}

/** A board in the room, which knows where the stations are. */
export function openRoomBoard(act: Act): Duplex {
  const scene = acting(makeRoom(), act);
  // Entries with no id are matched by the order of the flashes, so poses do not wait for the stations to name themselves.
  const stations = scene.stations.map((station) => ({ ...station, id: undefined }));
  return openVirtualBoard({ scene, stations, speed: virtualSpeed() });
}

export function openVirtualPort(port: string): Duplex {
  if (port === 'sim') return openVirtualBoard({ speed: virtualSpeed() });
  if (port === 'sim:ts4231') {
    const scene = makeScene({ version: 2, stationCount: 2, motion: 'waved', rig: BUILT_IN_RIGS.vrduino });
    return openVirtualBoard({ scene, frontEnd: 'ts4231', speed: virtualSpeed() });
  }
  if (port === 'sim:imu') {
    // A hand passes over the diodes for a third of a second in every three.
    const scene = { ...makeScene({ stationCount: 2, motion: 'waved' }), hidden: (t: number) => t % 3 > 8 / 3 };
    return openVirtualBoard({ scene, imu: 'lsm6ds3', speed: virtualSpeed() });
  }
  const act = ACTS.get(port);
  if (act) return openRoomBoard(act);
  throw new InputError(
    `there is no virtual board called ${port}. Use sim, sim:ts4231, sim:imu, ${[...ACTS.keys()].join(', ')}.`,
  );
}
