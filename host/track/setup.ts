import { InputError } from '../errors.js';
import { checkRig } from '../formats/check-rig.js';
import type { ReadOptions } from '../formats/io/warnings.js';
import { readRig } from '../formats/rig-file.js';
import { readStations } from '../formats/stations-file.js';
import type { RigDescription, StationDescription } from '../model/tracking.js';

export interface SetupOptions extends ReadOptions {
  /** A rig, a built-in rig's name, or a path. */
  rig?: RigDescription | string;
  /** Stations, or the path of a stations file. */
  stations?: StationDescription[] | string;
  /** Without a stations file: the id, in hex, of the station whose frame is the world. */
  station?: string;
}

export interface Setup {
  rig: RigDescription | undefined;
  stations: StationDescription[] | undefined;
  station?: string;
}

/** Reads what is given by name or path, and checks what is given as a value. What is left out stays so. */
export async function resolveSetup({ rig, stations, station, warn }: SetupOptions): Promise<Setup> {
  if (station !== undefined && !/^(?!0+$)[0-9a-f]{1,8}$/i.test(station))
    throw new InputError(`${station} is no station's id. Give its eight hex digits.`);
  if (typeof rig === 'object') checkRig('the rig', rig);
  return {
    rig: typeof rig === 'string' ? await readRig(rig, { warn }) : rig,
    stations: typeof stations === 'string' ? await readStations(stations, { warn }) : stations,
    station,
  };
}
