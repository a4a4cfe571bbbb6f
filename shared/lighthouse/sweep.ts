import { Instant } from '../math/instant.js';
import { Int, Ints, ints, Real, Reals, reals } from '../math/numeric.js';

/** One pass of one laser plane over the rig: what every decoder and reader gives, and every solver takes. */
export class Sweep {
  /** The index of the station in `StationTable.slots`. */
  slot: Int = 0;
  /** Version 1: the rotor, 0 or 1. Version 2: the first or second plane of the turn. */
  axis: Int = 0;
  /** When the last hit fell. */
  readonly time: Instant = new Instant();
  /** The next sweep belongs to the same row of the input, so this one is to give no pose of its own. */
  continued: boolean = false;
  count: Int = 0;
  /** For each hit, its index in the rig. A diode that saw reflections appears more than once. */
  readonly sensors: Ints;
  /** As measured, before factory calibration. */
  readonly angles: Reals;
  /** Seconds from `time` to the hit: zero or less. */
  readonly offsets: Reals;

  constructor(capacity: Int) {
    this.sensors = ints(capacity);
    this.angles = reals(capacity);
    this.offsets = reals(capacity);
  }

  /** False, and nothing is added, when the sweep is full. */
  add(sensor: Int, angle: Real, offset: Real): boolean {
    const at: Int = this.count;
    if (at >= this.sensors.length) return false;
    this.sensors[at] = sensor;
    this.angles[at] = angle;
    this.offsets[at] = offset;
    this.count = at + 1;
    return true;
  }
}

export interface SweepSink {
  /** Sweeps come in time order and have at least one hit. The caller reuses the object. */
  onSweep(sweep: Sweep): void;
}
