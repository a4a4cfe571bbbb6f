import { Station, StationTable } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { Int, Ints, ints, Real, real } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { squaredDistance } from '../math/vector.js';
import { AngleList } from '../pose/angle-list.js';
import { FIT_TOLERANCE } from '../pose/first-guess.js';
import { LinearPose } from '../pose/linear-pose.js';
import { DECISIVE_EVIDENCE } from '../pose/mirror.js';
import { UNSEEN_COST } from '../pose/refine.js';
import { Rig } from '../pose/rig.js';
import { evidenceOf, isFarBetter, ONE_ROUND, PoseSearch, STATION_SHIFT } from '../pose/search.js';
import { OUTCOME_FEW_DIODES, OUTCOME_FIX, OUTCOME_POOR_FIT } from '../pose/solver-counters.js';
import { FixSink, FLAG_AMBIGUOUS, FLAG_CONFLICT } from './fix.js';
import { FrameErrors } from './frame-errors.js';
import { Solver } from './solver.js';

export const METHOD_HOMOGRAPHY: Int = 0;
export const METHOD_RIGID: Int = 1;
export const METHOD_REFINED: Int = 2;

/** Gives each pose from the latest angles alone, as if they were simultaneous. */
export class FrameSolver extends Solver {
  /** `linear.plane.flat` says whether the rig suits the homography. */
  readonly linear: LinearPose;
  /** False leaves out each pose's sigma and velocity, which take longer than a homography does. */
  statesErrors: boolean = true;
  private readonly errors: FrameErrors;
  private readonly method: Int;
  private readonly used: Ints;
  private readonly last: Transform = new Transform();

  constructor(rig: Rig, stations: StationTable, sink: FixSink, method: Int) {
    super(rig, stations, sink);
    this.linear = new LinearPose(rig, method !== METHOD_HOMOGRAPHY);
    this.errors = new FrameErrors(this.model, stations, this.latest, method === METHOD_REFINED);
    this.method = method;
    this.used = ints(rig.positions.length);
  }

  protected override solve(sweep: Sweep): Int {
    const search: PoseSearch = this.search;
    if (search.gather(sweep.slot, ONE_ROUND) < 4) return OUTCOME_FEW_DIODES;
    if (this.method === METHOD_REFINED) return this.solveRefined(sweep);
    // The homography cannot tell a false hit from a true one, so wherever there is a choice the search makes it.
    if (search.sightings.count > 4) {
      const outcome: Int = this.find(sweep);
      if (outcome !== OUTCOME_FIX) return outcome;
      search.sightings.gatherFrom(this.stations.slots[sweep.slot], search.angles);
    } else this.counters.countHits(sweep, sweep.sensors, sweep.count, this.linear.cost / 8);
    if (search.sightings.count < 4) return OUTCOME_FEW_DIODES;
    if (!this.linear.solve(this.stations.slots[sweep.slot], search.sightings)) return OUTCOME_POOR_FIT;
    const linear: LinearPose = this.linear;
    const hits: Int = search.sightings.count * 2;
    const decided: boolean =
      this.method !== METHOD_RIGID ||
      evidenceOf(linear.cost, linear.mirrorCost(), hits, this.squaredRange(linear.worldFromRig, sweep.slot)) >=
        DECISIVE_EVIDENCE;
    return this.give(sweep, linear.worldFromRig, linear.cost, hits, decided ? 0 : FLAG_AMBIGUOUS);
  }

  private solveRefined(sweep: Sweep): Int {
    const search: PoseSearch = this.search;
    const outcome: Int = this.find(sweep);
    if (outcome !== OUTCOME_FIX) return outcome;
    const flags: Int = (search.evidence < DECISIVE_EVIDENCE ? FLAG_AMBIGUOUS : 0) | this.addOtherStations(sweep.slot);
    if (search.cost >= UNSEEN_COST) return OUTCOME_POOR_FIT;
    return this.give(sweep, search.worldFromRig, search.cost, search.angles.count, flags);
  }

  private give(sweep: Sweep, worldFromRig: Transform, cost: Real, hits: Int, flags: Int): Int {
    this.fix.flags = flags;
    if (this.statesErrors && !sweep.continued) this.errors.state(this.fix, sweep, worldFromRig, cost / real(hits - 5));
    return this.deliver(sweep.time, sweep.continued, sweep.slot, worldFromRig, cost, hits);
  }

  /** Runs the search, and counts the hits that it used. Returns the outcome. */
  private find(sweep: Sweep): Int {
    const search: PoseSearch = this.search;
    const outcome: Int =
      this.method === METHOD_REFINED && this.startsLinearly(sweep.slot)
        ? search.findNear(this.linear.worldFromRig, sweep.slot, this.linear.mirrorCost())
        : search.find(sweep.slot);
    if (outcome !== OUTCOME_FIX) return outcome;
    if (search.sightings.doubled > 0) this.preferLast(sweep.slot);
    this.last.copyFrom(search.worldFromRig);
    const angles: AngleList = search.angles;
    let count: Int = 0;
    for (let i: Int = 0; i < angles.count; i++)
      if ((angles.planes[i] & 1) === sweep.axis) this.used[count++] = angles.sensors[i];
    this.counters.countHits(sweep, this.used, count, search.cost / real(angles.count));
    return OUTCOME_FIX;
  }

  /** Whether four diodes of a flat rig, each hit once, agree with their homography. It is the quickest start. */
  private startsLinearly(slot: Int): boolean {
    const station: Station = this.stations.slots[slot];
    const linear: LinearPose = this.linear;
    if (!linear.plane.flat || this.search.sightings.count !== 4 || !this.search.isPlain(slot)) return false;
    if (!linear.solve(station, this.search.sightings)) return false;
    return linear.cost * this.squaredRange(linear.worldFromRig, slot) < FIT_TOLERANCE * FIT_TOLERANCE * 0.1;
  }

  private squaredRange(worldFromRig: Transform, slot: Int): Real {
    return squaredDistance(worldFromRig.position, this.stations.slots[slot].worldFromStation.position);
  }

  /** False hits on a few diodes now and then fit best by chance, so those of the last pose stay unless far worse. */
  private preferLast(slot: Int): void {
    const search: PoseSearch = this.search;
    const found: Real = search.misfit;
    const count: Int = search.angles.count;
    search.settle(this.last, slot);
    if (search.angles.count >= count && !isFarBetter(found, search.misfit)) search.worldFromRig.copyFrom(this.last);
    else search.settle(search.worldFromRig, slot);
  }

  /** Fits the pose to the other stations' angles too, where they agree. Returns flags. */
  private addOtherStations(slot: Int): Int {
    const search: PoseSearch = this.search;
    const own: Int = search.angles.count;
    let flags: Int = 0;
    for (let plane: Int = 0; plane < this.latest.planes.length; plane++) {
      if (!search.isElsewhere(plane, slot)) continue;
      search.match(search.worldFromRig, plane, STATION_SHIFT);
      if (search.matcher.count * 2 > search.matcher.lit) search.keepMatches(plane);
      else if (search.matcher.lit >= 3) flags = FLAG_CONFLICT;
    }
    if (search.angles.count > own) search.cost = search.refiner.refine(search.worldFromRig, search.angles);
    return flags;
  }
}
