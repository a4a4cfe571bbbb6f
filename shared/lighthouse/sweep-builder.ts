import { Int, Ints, int, ints, Real, real } from '../math/numeric.js';
import {
  DIODE_DOUBLE_HITS,
  DIODE_HIT_TICKS,
  DIODE_HITS,
  LightCounters,
  SLOT_SWEEPS,
  TOTAL_LATE,
} from './light-counters.js';
import { Sweep, SweepSink } from './sweep.js';
import { STATION_HZ, TickClock } from './tick-clock.js';

/** Room for every diode's true hit and, on average, three reflections. */
const HITS_PER_DIODE: Int = 4;

/** Gathers the hits of one sweep, counts them, and puts them on the clock. */
export class SweepBuilder {
  readonly sweep: Sweep;
  /** The centre of the last hit. */
  latest: Int = 0;
  private readonly centres: Ints;
  private readonly counters: LightCounters;
  private readonly clock: TickClock;
  private readonly sink: SweepSink;
  private diodesHit: Int = 0;

  constructor(counters: LightCounters, clock: TickClock, sink: SweepSink) {
    this.sweep = new Sweep(counters.diodeCount * HITS_PER_DIODE);
    this.centres = ints(counters.diodeCount * HITS_PER_DIODE);
    this.counters = counters;
    this.clock = clock;
    this.sink = sink;
  }

  /** `repeated` says that this pass of the plane has hit the diode before, in a sweep that has been delivered. */
  add(sensor: Int, angle: Real, centre: Int, width: Int, repeated: boolean): void {
    const at: Int = this.sweep.count;
    if (!this.sweep.add(sensor, angle, 0)) {
      this.counters.totals[TOTAL_LATE]++;
      return;
    }
    this.centres[at] = centre;
    if (at === 0 || ((centre - this.latest) | 0) > 0) this.latest = centre;
    this.counters.addToDiode(sensor, DIODE_HITS, 1);
    this.counters.addToDiode(sensor, DIODE_HIT_TICKS, int(real(width) * (STATION_HZ / real(this.clock.hertz))));
    if (repeated || ((this.diodesHit >> sensor) & 1) !== 0) this.counters.addToDiode(sensor, DIODE_DOUBLE_HITS, 1);
    this.diodesHit |= 1 << sensor;
  }

  hitEveryDiode(): boolean {
    return this.diodesHit === ~(-2 << (this.counters.diodeCount - 1));
  }

  /** Passes the sweep on, unless it is empty, and begins the next. */
  deliver(slot: Int, axis: Int): void {
    const sweep: Sweep = this.sweep;
    if (sweep.count === 0) return;
    sweep.slot = slot;
    sweep.axis = axis;
    this.clock.read(sweep.time, this.latest);
    for (let i: Int = 0; i < sweep.count; i++) {
      sweep.offsets[i] = real((this.centres[i] - this.latest) | 0) / real(this.clock.hertz);
    }
    this.counters.addToSlot(slot, SLOT_SWEEPS, 1);
    this.sink.onSweep(sweep);
    sweep.count = 0;
    this.diodesHit = 0;
  }
}
