import { Int, List, list, Reals, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { SweepCalibration } from './calibration.js';

/** What is known of one base station. Its frame is x right, y up, looking along -z. */
export class Station {
  /** The 32 bits of its id as a signed integer; 0 until known. */
  id: Int = 0;
  /** 1 or 2; 0 while the slot is empty. */
  version: Int = 0;
  /** The OOTX mode byte; -1 until known. */
  mode: Int = -1;
  /** Goes up whenever the slot may have passed to another station, so that readers drop what they remember of it. */
  epoch: Int = 0;
  calibrated: boolean = false;
  readonly first: SweepCalibration = new SweepCalibration();
  readonly second: SweepCalibration = new SweepCalibration();
  /** The accelerometer's three bytes as broadcast; zero until known. */
  readonly up: Reals = reals(3);
  /** Whether a stations file gave `worldFromStation`. */
  placed: boolean = false;
  readonly worldFromStation: Transform = new Transform();

  calibration(axis: Int): SweepCalibration {
    return axis === 0 ? this.first : this.second;
  }
}

function stations(count: Int): List<Station> {
  const result: List<Station> = list<Station>(count);
  for (let i: Int = 0; i < count; i++) result[i] = new Station();
  return result;
}

/** The stations in sight, and those of the stations file. Decoders fill the slots, and solvers read them. */
export class StationTable {
  readonly slots: List<Station>;
  /** The stations file's entries, by their key in it. With any, the world frame is the file's. */
  readonly known: List<Station>;

  constructor(slotCount: Int, knownCount: Int) {
    this.slots = stations(slotCount);
    this.known = stations(knownCount);
  }
}
