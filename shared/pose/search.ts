import { Station, StationTable } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { Int, max, min, Real, Reals, real, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { squaredDistance } from '../math/vector.js';
import { AngleList } from './angle-list.js';
import { FIT_TOLERANCE, FirstGuess } from './first-guess.js';
import { HitModel } from './hit-model.js';
import { LatestSweeps } from './latest-sweeps.js';
import { MANY_DIODES } from './many-diodes.js';
import { Mirror, SAME_POSE_TILT } from './mirror.js';
import { PoseRefiner, UNSEEN_COST } from './refine.js';
import { Sightings } from './sightings.js';
import { OUTCOME_FEW_DIODES, OUTCOME_FIX, OUTCOME_POOR_FIT } from './solver-counters.js';
import { ANGLE_SLACK, SweepMatcher } from './sweep-matcher.js';

/** The variance of one angle from a still diode: 30 to 43 urad were measured on real receivers. */
export const ANGLE_VARIANCE: Real = 35e-6 * 35e-6;
/** Metres by which a diode's centre, as a station sees it, is off its place in the rig. That never averages out. */
export const DIODE_ERROR: Real = 1.5e-4;
/** The same on a board built by hand. A mirror image is so far off that the evidence against it must allow for this. */
export const WORST_DIODE_ERROR: Real = 2e-4;
/** With two version 1 stations, each plane comes back after 33 ms. */
export const ONE_ROUND: Real = 0.03;
/** How far another station may place the rig, in metres: one station's range is weak, and the sweeps are not at once. */
export const STATION_SHIFT: Real = 0.25;

/** What a diode costs when none of its hits agrees. */
const STRAY_COST: Real = 1e-6;

/** Whether one misfit beats another by more than noise could. */
export function isFarBetter(misfit: Real, other: Real): boolean {
  return misfit * 4 + ANGLE_VARIANCE * 16 < other;
}

/** The log of the odds for a pose against its rival, from their costs over `count` angles. */
export function evidenceOf(cost: Real, rivalCost: Real, count: Int, squaredRange: Real): Real {
  const variance: Real = max(
    cost / real(count - 5),
    ANGLE_VARIANCE + (WORST_DIODE_ERROR * WORST_DIODE_ERROR) / squaredRange,
  );
  return (rivalCost - cost) / (variance * 2);
}

/** The cost past which a rival is not worth refining. */
function hopelessBeside(cost: Real): Real {
  return cost * 10 + ANGLE_VARIANCE * 60;
}

/** Finds the pose that best fits the latest sweeps of one station, as if they were simultaneous, with no history. */
export class PoseSearch {
  readonly worldFromRig: Transform = new Transform();
  /** The angles that agree with the pose, and their sum of squared residuals. */
  readonly angles: AngleList;
  cost: Real = 0;
  /** `cost`, plus that of the diodes that disagree and of the other stations: comparable between poses. */
  misfit: Real = 0;
  /** The log of the odds for this pose against its mirror image. */
  evidence: Real = 0;
  latest: LatestSweeps;
  readonly mirror: Mirror;
  readonly sightings: Sightings;
  readonly matcher: SweepMatcher;
  readonly refiner: PoseRefiner;
  private readonly stations: StationTable;
  private readonly guess: FirstGuess;
  private readonly atRest: Reals = reals(6);
  /** How many angles there would be if every lit diode agreed, and what those that do not add to `misfit`. */
  private lit: Int = 0;
  private strayCost: Real = 0;

  constructor(model: HitModel, stations: StationTable, latest: LatestSweeps) {
    const diodes: Int = model.rig.positions.length;
    const sightings: Sightings = new Sightings(diodes);
    this.angles = new AngleList(diodes * latest.planes.length);
    this.mirror = new Mirror(model.rig);
    this.sightings = sightings;
    this.matcher = new SweepMatcher(model);
    this.refiner = new PoseRefiner(model, stations);
    this.stations = stations;
    this.latest = latest;
    this.guess = new FirstGuess(model.rig, sightings);
  }

  /** Pairs up the station's two sweeps, if neither is older than `oldest`. Returns how many diodes saw both. */
  gather(slot: Int, oldest: Real): Int {
    if (!this.latest.isFresh(slot * 2, oldest) || !this.latest.isFresh(slot * 2 + 1, oldest)) return 0;
    this.sightings.gather(this.stations.slots[slot], this.latest.planes[slot * 2], this.latest.planes[slot * 2 + 1]);
    return this.sightings.diodes;
  }

  /** After `gather`. Returns the outcome. */
  find(slot: Int): Int {
    if (!this.guess.find()) return OUTCOME_FEW_DIODES;
    const pose: Transform = this.worldFromRig;
    pose.copyFrom(this.guess.stationFromRig);
    pose.prepend(this.stations.slots[slot].worldFromStation);
    this.settle(pose, slot);
    // Six angles fit anything and eight fit much, so none may be passed over unless ten agree.
    const count: Int = this.angles.count;
    const tooFew: boolean = MANY_DIODES ? count < min(this.lit, 10) || count * 5 < this.lit * 3 : count < this.lit;
    if (this.cost >= UNSEEN_COST || tooFew) return OUTCOME_POOR_FIT;
    this.weighMirror(slot);
    return OUTCOME_FIX;
  }

  /**
   * The short cut of `find` when `isPlain`, from a pose that all the angles agree with. The mirror image is not tried
   * when `mirrorCost`, an estimate of its least cost, leaves it no hope.
   */
  findNear(worldFromRig: Transform, slot: Int, mirrorCost: Real): Int {
    const pose: Transform = this.worldFromRig;
    pose.copyFrom(worldFromRig);
    this.takeAll(slot);
    this.cost = this.refiner.polish(pose, this.angles);
    this.prune(pose, slot);
    if (this.cost >= UNSEEN_COST) return OUTCOME_POOR_FIT;
    const range2: Real = squaredDistance(pose.position, this.stations.slots[slot].worldFromStation.position);
    if (mirrorCost > hopelessBeside(this.misfit) * 2)
      this.evidence = evidenceOf(this.misfit, mirrorCost, this.angles.count, range2);
    else this.weighMirror(slot);
    return OUTCOME_FIX;
  }

  /** Chooses the station's angles that agree with a rough pose, and fits the pose to them. */
  settle(worldFromRig: Transform, slot: Int): void {
    const angles: AngleList = this.angles;
    for (let round: Int = 0; round < 2; round++) {
      angles.count = 0;
      this.lit = 0;
      for (let plane: Int = slot * 2; plane < slot * 2 + 2; plane++) {
        this.match(worldFromRig, plane, round === 0 ? STATION_SHIFT : FIT_TOLERANCE);
        this.keepMatches(plane);
        this.lit += this.matcher.lit;
      }
      this.cost = this.refiner.refine(worldFromRig, angles);
      if (angles.count === this.lit) break;
    }
    this.prune(worldFromRig, slot);
  }

  /** After `gather`: whether each lit diode has just one hit on each axis, so that there is nothing to choose. */
  isPlain(slot: Int): boolean {
    return this.latest.planes[slot * 2].count + this.latest.planes[slot * 2 + 1].count === this.sightings.diodes * 2;
  }

  private takeAll(slot: Int): void {
    this.angles.count = 0;
    for (let plane: Int = slot * 2; plane < slot * 2 + 2; plane++) {
      const sweep: Sweep = this.latest.planes[plane];
      for (let i: Int = 0; i < sweep.count; i++) this.angles.add(plane, sweep.sensors[i], sweep.angles[i]);
    }
    this.lit = this.angles.count;
  }

  /** Drops angles that stand out from many others, and sums up the misfit. */
  private prune(worldFromRig: Transform, slot: Int): void {
    const angles: AngleList = this.angles;
    this.strayCost = real(this.lit - angles.count) * STRAY_COST;
    while (MANY_DIODES && angles.count > 8 && this.worstStandsOut(worldFromRig)) {
      const before: Real = this.cost;
      angles.remove(this.refiner.worstAt);
      this.cost = this.refiner.refine(worldFromRig, angles);
      this.strayCost += min(before - this.cost, STRAY_COST);
    }
    this.misfit = this.cost + this.strayCost + this.costElsewhere(worldFromRig, slot);
  }

  /** The misfit of this pose once settled, or as it stands with all the station's hits astray if that is less. */
  misfitNear(worldFromRig: Transform, slot: Int): Real {
    this.worldFromRig.copyFrom(worldFromRig);
    this.settle(this.worldFromRig, slot);
    return min(this.misfit, real(this.lit) * STRAY_COST + this.costElsewhere(worldFromRig, slot));
  }

  /** Leaves in `matcher` the hits of the plane's latest sweep that agree with the pose. */
  match(worldFromRig: Transform, plane: Int, shift: Real): void {
    const station: Station = this.stations.slots[plane >> 1];
    this.matcher.match(worldFromRig, this.atRest, station, this.latest.planes[plane], shift, FIT_TOLERANCE * 2);
  }

  /** Adds the matcher's hits to `angles`. */
  keepMatches(plane: Int): void {
    const sweep: Sweep = this.latest.planes[plane];
    for (let i: Int = 0; i < this.matcher.count; i++) {
      this.angles.add(plane, this.matcher.sensors[i], sweep.angles[this.matcher.hits[i]]);
    }
  }

  /** Whether this is a fresh plane of another station in the same world. */
  isElsewhere(plane: Int, slot: Int): boolean {
    return plane >> 1 !== slot && this.stations.slots[plane >> 1].placed && this.latest.isFresh(plane, ONE_ROUND);
  }

  private worstStandsOut(worldFromRig: Transform): boolean {
    const cost: Real = this.refiner.cost(worldFromRig, this.angles);
    const worst: Real = this.refiner.worst;
    return worst > ANGLE_SLACK && worst * worst * real(this.angles.count) > cost * 3;
  }

  /** Refines the mirrored pose too, and keeps the better of the two. The loser stays in `mirror`. */
  private weighMirror(slot: Int): void {
    const pose: Transform = this.worldFromRig;
    const mirror: Mirror = this.mirror;
    const rival: Transform = mirror.worldFromRig;
    const viewpoint: Reals = this.stations.slots[slot].worldFromStation.position;
    mirror.fitPlane(this.sightings.sensors, this.sightings.count);
    mirror.reflect(pose, viewpoint);
    const ownTotal: Real = this.misfit - this.strayCost;
    const rivalCost: Real = this.refiner.refine(rival, this.angles, hopelessBeside(ownTotal));
    const rivalTotal: Real = rivalCost + this.costElsewhere(rival, slot);
    if (rivalTotal < ownTotal) {
      pose.swapWith(rival);
      this.misfit = rivalTotal + this.strayCost;
      this.cost = rivalCost;
    }
    const range2: Real = squaredDistance(pose.position, viewpoint);
    const distinct: boolean = pose.squaredHalfTurnTo(rival) > SAME_POSE_TILT;
    this.evidence = distinct
      ? evidenceOf(min(ownTotal, rivalTotal), max(ownTotal, rivalTotal), this.angles.count, range2)
      : UNSEEN_COST;
  }

  /** How badly the pose explains the shape that the other stations see. Where they see it does not count. */
  private costElsewhere(worldFromRig: Transform, slot: Int): Real {
    const matcher: SweepMatcher = this.matcher;
    let cost: Real = 0;
    for (let plane: Int = 0; plane < this.latest.planes.length; plane++) {
      if (!this.isElsewhere(plane, slot)) continue;
      this.match(worldFromRig, plane, STATION_SHIFT);
      const mean: Real = matcher.mean();
      for (let i: Int = 0; i < matcher.count; i++) {
        cost += min((matcher.residuals[i] - mean) * (matcher.residuals[i] - mean), STRAY_COST);
      }
      cost += real(matcher.lit - matcher.count) * STRAY_COST;
    }
    return cost;
  }
}
