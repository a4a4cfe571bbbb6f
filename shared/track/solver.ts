import { Station, StationTable } from '../lighthouse/station.js';
import { Sweep, SweepSink } from '../lighthouse/sweep.js';
import { Instant } from '../math/instant.js';
import { Int, Ints, ints, Real, real, sqrt } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { dot } from '../math/vector.js';
import { HitModel } from '../pose/hit-model.js';
import { LatestSweeps } from '../pose/latest-sweeps.js';
import { Rig } from '../pose/rig.js';
import { PoseSearch } from '../pose/search.js';
import { OUTCOME_FIX, OUTCOME_POOR_FIT, OUTCOME_UNPLACED, SolverCounters } from '../pose/solver-counters.js';
import { HITS_PER_DIODE } from '../pose/sweep-matcher.js';
import { Fix, FixSink, FLAG_UNCALIBRATED } from './fix.js';
import { WorldFrame } from './world-frame.js';

/** What every method does around its own `solve`: choose the stations, keep their sweeps, count, and give the fix. */
export abstract class Solver implements SweepSink {
  readonly counters: SolverCounters;
  readonly frame: WorldFrame;
  protected readonly stations: StationTable;
  protected readonly model: HitModel;
  protected readonly latest: LatestSweeps;
  protected readonly search: PoseSearch;
  protected readonly fix: Fix = new Fix();
  private readonly sink: FixSink;
  /** By slot: a number that changes with the station's epoch, and when its calibration arrives. */
  private readonly editions: Ints;

  constructor(rig: Rig, stations: StationTable, sink: FixSink) {
    const slotCount: Int = stations.slots.length;
    const model: HitModel = new HitModel(rig);
    const latest: LatestSweeps = new LatestSweeps(slotCount, rig.positions.length * HITS_PER_DIODE);
    this.counters = new SolverCounters(slotCount, rig.positions.length);
    this.frame = new WorldFrame(stations);
    this.stations = stations;
    this.model = model;
    this.latest = latest;
    this.search = new PoseSearch(model, stations, latest);
    this.sink = sink;
    this.editions = ints(slotCount);
  }

  onSweep(sweep: Sweep): void {
    this.take(sweep);
  }

  protected take(sweep: Sweep): void {
    const station: Station = this.stations.slots[sweep.slot];
    if (this.latest.isEcho(sweep)) {
      this.counters.countHits(sweep, sweep.sensors, 0, 0);
      return;
    }
    this.counters.see(sweep);
    if (!this.frame.admits(sweep.slot)) {
      this.latest.forget(sweep.slot);
      this.counters.record(OUTCOME_UNPLACED);
      this.passOver(sweep);
      return;
    }
    const edition: Int = station.epoch * 2 + (station.calibrated ? 1 : 0);
    if (edition !== this.editions[sweep.slot]) {
      this.editions[sweep.slot] = edition;
      this.forget(sweep.slot);
    }
    this.counters.record(this.solve(this.latest.store(sweep)));
  }

  /** Returns the outcome. */
  protected abstract solve(sweep: Sweep): Int;

  /** For a sweep of a station that has no place in the world. */
  protected passOver(_sweep: Sweep): void {}

  /** The slot's angles no longer mean what they did. */
  protected forget(slot: Int): void {
    this.latest.forget(slot);
  }

  /**
   * Completes `fix`, which has its flags, errors and velocity, and gives it. It rests on the station in `slot`, and
   * `cost` is the sum of squares of its `hits`.
   */
  protected deliver(time: Instant, silently: boolean, slot: Int, worldFromRig: Transform, cost: Real, hits: Int): Int {
    const fix: Fix = this.fix;
    fix.rms = hits > 0 ? sqrt(cost / real(hits)) : 0;
    // A NaN anywhere fails this comparison.
    const size: Real = dot(worldFromRig.position, worldFromRig.position) + worldFromRig.quaternion[0] + fix.rms;
    if (!(size + fix.sigma + fix.sigmaRotation < 1e30)) return OUTCOME_POOR_FIT;
    fix.time.setAfter(time, 0);
    fix.worldFromRig.copyFrom(worldFromRig);
    fix.hits = hits;
    if (!this.stations.slots[slot].calibrated) fix.flags |= FLAG_UNCALIBRATED;
    this.frame.claim(slot);
    if (!silently) this.sink.onFix(fix);
    return OUTCOME_FIX;
  }
}
