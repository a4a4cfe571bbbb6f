// The rig's pose as one station alone sees it in one moment, to start the adjustment. It is built from the core's first
// guess, mirror and refiner, but is not the core's PoseSearch. That one trusts the rig and gates hits by their noise,
// picks one of the mirrored poses, and weighs the other stations. Here the diodes may be millimetres from where the rig
// says, no station has a place yet, and both poses are kept for the moments to vote on.
import type { StationTable } from '../../../shared/lighthouse/station.js';
import { Sweep } from '../../../shared/lighthouse/sweep.js';
import type { Transform } from '../../../shared/math/transform.js';
import { AngleList } from '../../../shared/pose/angle-list.js';
import { FirstGuess } from '../../../shared/pose/first-guess.js';
import { HitModel } from '../../../shared/pose/hit-model.js';
import { Mirror } from '../../../shared/pose/mirror.js';
import { PoseRefiner } from '../../../shared/pose/refine.js';
import { Sightings } from '../../../shared/pose/sightings.js';
import { type Pose, poseOfTransform, positionOf } from '../../math/pose.js';
import { norm } from '../../math/vector.js';
import { coreRig } from '../../model/core.js';
import type { RigDescription } from '../../model/tracking.js';
import { rigRadius } from './rig-shape.js';
import type { Moment, WalkSweep } from './walk.js';

export interface View {
  station: number;
  /** `stationFromRig`, best first: a flat rig also has a mirrored pose. Empty when no pose of this rig fits. */
  poses: Pose[];
  /** How many diodes saw both planes. */
  diodes: number;
}

/** A station's two planes, by axis, and the diodes that saw both. */
interface SweepPair {
  sweeps: WalkSweep[];
  sensors: number[];
}

/** A hit farther from its place than this share of the rig's apparent radius is false. */
const GATE_SHARE = 0.3;
const LEAST_FITTING_SHARE = 0.7;
/** The mirrored pose stays unless its sum of squares is this many times the better one's. */
const MIRROR_COST_RATIO = 30;
/** Below (100 urad)^2 an angle, a better fit is chance. */
const CHANCE_COST = 1e-8;

/** The two neighbouring sweeps that share the most diodes. */
function bestPair(sweeps: WalkSweep[]): SweepPair {
  let best: SweepPair = { sweeps: [], sensors: [] };
  for (let i = 1; i < sweeps.length; i++) {
    const [a, b] = [sweeps[i - 1], sweeps[i]];
    if (a.axis === b.axis) continue;
    const sensors = [...new Set(a.hits.map((hit) => hit.sensor))].filter((s) => b.hits.some((hit) => hit.sensor === s));
    if (sensors.length > best.sensors.length) best = { sweeps: a.axis === 0 ? [a, b] : [b, a], sensors };
  }
  return best;
}

function coreSweep({ hits }: WalkSweep): Sweep {
  const sweep = new Sweep(hits.length);
  for (const { sensor, angle } of hits) sweep.add(sensor, angle, 0);
  return sweep;
}

export class ViewSolver {
  private readonly model: HitModel;
  private readonly sightings: Sightings;
  private readonly guess: FirstGuess;
  private readonly mirror: Mirror;
  private readonly refiner: PoseRefiner;
  private readonly fitting: AngleList;
  private readonly radius: number;

  /** The slots of `optics` hold the walk's stations, unplaced. */
  constructor(
    description: RigDescription,
    private readonly optics: StationTable,
  ) {
    const rig = coreRig(description);
    this.model = new HitModel(rig);
    this.sightings = new Sightings(rig.positions.length);
    this.guess = new FirstGuess(rig, this.sightings);
    this.mirror = new Mirror(rig);
    this.refiner = new PoseRefiner(this.model, optics);
    this.fitting = new AngleList(2 * rig.positions.length);
    this.radius = rigRadius(description);
  }

  /** One for each station that three or more diodes saw. */
  viewsOf({ sweeps }: Moment): View[] {
    return [...new Set(sweeps.map((sweep) => sweep.station))].flatMap((station) => {
      const pair = bestPair(sweeps.filter((sweep) => sweep.station === station));
      const diodes = pair.sensors.length;
      return diodes < 3 ? [] : { station, poses: this.posesOf(station, pair), diodes };
    });
  }

  private posesOf(station: number, pair: SweepPair): Pose[] {
    const { fitting, mirror, guess } = this;
    this.sightings.gather(this.optics.slots[station], coreSweep(pair.sweeps[0]), coreSweep(pair.sweeps[1]));
    if (!guess.find()) return [];
    this.gate(station, pair, guess.stationFromRig);
    // Any three diodes fit, so a seventh angle must agree where there is one.
    const angles = 2 * pair.sensors.length;
    if (fitting.count < Math.min(angles, Math.max(7, LEAST_FITTING_SHARE * angles))) return [];
    const refined = (pose: Transform): { cost: number; pose: Pose } => ({
      cost: this.refiner.refine(pose, fitting),
      pose: poseOfTransform(pose),
    });
    const first = refined(guess.stationFromRig);
    mirror.fitPlane(fitting.sensors, fitting.count);
    mirror.reflect(guess.stationFromRig, this.optics.slots[station].worldFromStation.position);
    const [better, worse] = [first, refined(mirror.worldFromRig)].sort((a, b) => a.cost - b.cost);
    return worse.cost < MIRROR_COST_RATIO * (better.cost + CHANCE_COST * angles)
      ? [better.pose, worse.pose]
      : [better.pose];
  }

  /** Lists in `fitting` each diode's nearest hits, where they are near enough. */
  private gate(station: number, { sweeps, sensors }: SweepPair, stationFromRig: Transform): void {
    const widest = (GATE_SHARE * this.radius) / norm(positionOf(poseOfTransform(stationFromRig)));
    this.fitting.count = 0;
    for (const sensor of sensors) {
      for (const { axis, hits } of sweeps) {
        const predicted = this.model.predict(stationFromRig, this.optics.slots[station], axis, sensor);
        const miss = hits
          .filter((hit) => hit.sensor === sensor)
          .map((hit) => hit.angle - predicted)
          .reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
        if (this.model.visible && Math.abs(miss) < widest)
          this.fitting.add(2 * station + axis, sensor, predicted + miss);
      }
    }
  }
}
