// A pose from nothing, for any rig and despite false hits: solve triples of sightings exactly, and keep the pose that
// the other sightings agree with best.
import { Int, Ints, List, min, quotient, Real, Reals, real, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { applyMatrix, dot, normalize, squaredDistance } from '../math/vector.js';
import { REARMOST_COSINE } from './hit-model.js';
import { MANY_DIODES } from './many-diodes.js';
import { Rig } from './rig.js';
import { Sightings } from './sightings.js';
import { ANGLE_SLACK } from './sweep-matcher.js';
import { ThreePointSolver } from './three-point.js';
import { Triangle } from './triangle.js';

/** How far from its ray a diode may lie and still agree: room for a hand-built rig, and for motion between sweeps. */
export const FIT_TOLERANCE: Real = 0.0025;
/** Enough for every triple of four diodes, two of them hit twice on both axes. */
const MOST_TRIPLES: Int = 120;

export class FirstGuess {
  readonly stationFromRig: Transform = new Transform();
  private readonly rig: Rig;
  private readonly sightings: Sightings;
  private readonly solver: ThreePointSolver = new ThreePointSolver();
  private readonly triangle: Triangle = new Triangle();
  private readonly trial: Transform = new Transform();
  private readonly direction: Reals = reals(3);
  private readonly normal: Reals = reals(3);
  /** Of the best pose so far: from 0 for each diode that is on its ray, up to 1 for each that disagrees. */
  misfit: Real = 0;

  constructor(rig: Rig, sightings: Sightings) {
    this.rig = rig;
    this.sightings = sightings;
  }

  /** False when the sighted diodes lie on a line, or no triple gives a pose. */
  find(): boolean {
    const count: Int = this.sightings.count;
    const diodes: Int = this.sightings.diodes;
    if (!this.triangle.spanWidest(this.rig.positions, this.sightings.sensors, count)) return false;
    this.misfit = real(diodes);
    this.attempt(this.triangle.corners[0], this.triangle.corners[1], this.triangle.corners[2]);
    // Four diodes agree with a false hit too easily to stop early, but without any choice one triple tells all.
    if (count > 4) this.attemptMany(count, MANY_DIODES && diodes > 4 ? 0.5 : 0);
    return this.misfit < real(diodes);
  }

  private attemptMany(count: Int, goodEnough: Real): void {
    const stride: Int = quotient(count * (count - 1) * (count - 2) - 1, MOST_TRIPLES * 6) + 1;
    const sensors: Ints = this.sightings.sensors;
    let triple: Int = 0;
    for (let a: Int = 0; a < count; a++) {
      for (let b: Int = a + 1; b < count; b++) {
        for (let c: Int = b + 1; c < count && this.misfit > goodEnough; c++) {
          if (triple++ % stride === 0 && sensors[a] !== sensors[b] && sensors[b] !== sensors[c]) this.attempt(a, b, c);
        }
      }
    }
  }

  private attempt(a: Int, b: Int, c: Int): void {
    const points: List<Reals> = this.rig.positions;
    const sensors: Ints = this.sightings.sensors;
    const rays: List<Reals> = this.sightings.rays;
    for (let branch: Real = 1; branch > -2; branch -= 2) {
      this.solver.solve(
        this.trial,
        points[sensors[a]],
        points[sensors[b]],
        points[sensors[c]],
        rays[a],
        rays[b],
        rays[c],
        branch,
      );
      const misfit: Real = this.misfitOf(this.trial);
      if (!(misfit < this.misfit)) continue;
      this.misfit = misfit;
      this.stationFromRig.copyFrom(this.trial);
      // With nothing else to choose, a close fit needs no rival: the search weighs the mirror image anyway.
      if (this.sightings.count <= 4 && misfit < 0.1) return;
    }
  }

  private misfitOf(stationFromRig: Transform): Real {
    const sightings: Sightings = this.sightings;
    let sum: Real = 0;
    let at: Int = 0;
    while (at < sightings.count) {
      const sensor: Int = sightings.sensors[at];
      stationFromRig.apply(this.direction, this.rig.positions[sensor]);
      const tolerance: Real = FIT_TOLERANCE / normalize(this.direction) + ANGLE_SLACK;
      applyMatrix(this.normal, stationFromRig.matrix, this.rig.normals[sensor]);
      const visible: boolean = dot(this.normal, this.direction) < -REARMOST_COSINE;
      let least: Real = 1;
      for (; at < sightings.count && sightings.sensors[at] === sensor; at++) {
        if (visible) least = min(least, squaredDistance(this.direction, sightings.rays[at]) / (tolerance * tolerance));
      }
      sum += least;
    }
    return sum;
  }
}
