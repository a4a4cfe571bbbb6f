import { choleskyFactor, choleskySolve } from '../../math/cholesky.js';
import { Int, List, list, max, min, Real, Reals, real, reals } from '../../math/numeric.js';
import { clear, copy, dot } from '../../math/vector.js';
import { MotionFilter } from '../motion-filter.js';
import {
  CONFLICT_ERROR,
  CONFLICT_FLAGGED,
  CONFLICT_MOST,
  CONFLICT_STEP,
  LONG_MEAN_SWEEPS,
  ROUGH_DISAGREEMENT,
} from '../tuning.js';
import { Coverage, FRESH } from './coverage.js';

/** Keeps the fit solvable when all planes share a line. */
const RIDGE: Real = 1e-4;
/** (1.4 mrad)^2: about what the Crazyflie client's own stations files leave. */
const FIRST_UNSETTLED: Real = 2e-6;
/** The share of each sweep's news that the offsets take in the long run, and that `unsettled` takes. */
const LEAST_GAIN: Real = 0.05;
const UNSETTLED_GAIN: Real = 0.15;
/** A station that was out of place is so still, where the planes happen to meet. So its error fades only while they do, at this gain. */
const FORGIVING_GAIN: Real = 2e-4;
/** Offsets bear witness only beyond this many times their unsettled variance, which brisk motion raises. */
const SETTLED_RATIO: Real = 20;
/** Seconds in which an offset fades when no second station renews it. */
const MEMORY: Real = 3;

/** Where one plane last found the rig: at position x, its residual would be level - gradient . x. */
class Crossing {
  readonly gradient: Reals = reals(3);
  level: Real = 0;
  rate: Real = 0;
  offset: Real = 0;
  miss: Real = 0;
}

/**
 * No stations file is exact, so four planes never meet in one point, and a quick filter would chase each in turn. Each
 * plane learns by how much it misses their least-squares point. That takes nothing from the filter but a place to
 * linearise, so the two cannot excite each other.
 */
export class PlaneOffsets {
  /** The variance of the disagreement that the offsets have not yet taken up. */
  unsettled: Real = 0;
  /** The variance of the planes' errors that the offsets bear witness to. It outlasts the second station's leaving. */
  private disagreement: Real = 0;
  /** Its long mean, over so many sweeps. A station's error is the same everywhere, but shows more in some places. */
  private usual: Real = 0;
  private sweeps: Int = 0;
  private conflict: Int = 0;
  private readonly crossings: List<Crossing>;
  private readonly normal: Reals = reals(9);
  private readonly shift: Reals = reals(3);
  private gain: Real = 1;

  constructor(planeCount: Int) {
    this.crossings = list<Crossing>(planeCount);
    for (let plane: Int = 0; plane < planeCount; plane++) this.crossings[plane] = new Crossing();
  }

  offset(plane: Int): Real {
    return this.crossings[plane].offset;
  }

  /** Whether a station is much further out of place than is usual. */
  isAstray(): boolean {
    return this.disagreement > ROUGH_DISAGREEMENT * ROUGH_DISAGREEMENT;
  }

  inConflict(): boolean {
    return this.conflict > CONFLICT_FLAGGED;
  }

  /** A sweep was at odds with another station. */
  disagree(): void {
    this.conflict = min(this.conflict + CONFLICT_STEP, CONFLICT_MOST);
    // A station that is out of place may yet meet the others again, at a wrong range.
    if (this.conflict === CONFLICT_MOST) this.disagreement = max(this.disagreement, CONFLICT_ERROR * CONFLICT_ERROR);
  }

  /** What the planes' errors are taken to have as their variance, beyond the usual. `unsettled` is a sum over four. */
  variance(): Real {
    return max(this.usual, this.disagreement * 0.5) + this.unsettled * 0.25;
  }

  /** A station has come into sight. */
  expectChange(): void {
    this.gain = 1;
    this.unsettled = FIRST_UNSETTLED;
  }

  /** The filter's pose left this residual. Call it before the sweep is added to `coverage`. */
  learn(plane: Int, residual: Real, gradient: Reals, filter: MotionFilter, coverage: Coverage): void {
    const position: Reals = filter.worldFromRig.position;
    const own: Crossing = this.crossings[plane];
    const age: Real = coverage.planes[plane].age;
    if (age < FRESH && coverage.sinceStereo < age && this.conflict > 0) this.conflict--;
    const before: Real = own.level - dot(own.gradient, position);
    own.rate = age < FRESH && age > 0 ? (residual - before) / age : dot(gradient, filter.velocity);
    own.level = residual + dot(gradient, position);
    own.offset /= age / MEMORY + 1;
    copy(own.gradient, gradient);
    coverage.planes[plane].age = 0;

    let surprise: Real = 0;
    let shown: Real = 0;
    if (this.fitShift(position, coverage) >= 4) {
      for (let each: Int = 0; each < this.crossings.length; each++) {
        const crossing: Crossing = this.crossings[each];
        if (coverage.planes[each].age >= FRESH) continue;
        const miss: Real = crossing.miss - dot(crossing.gradient, this.shift);
        crossing.offset += miss * this.gain;
        surprise += miss * miss;
        shown += crossing.offset * crossing.offset;
      }
      // Of four planes' errors, a shift of the rig hides three.
      const lasting: Real = max(shown - this.unsettled * SETTLED_RATIO, 0);
      let gain: Real = LEAST_GAIN;
      if (this.isAstray() && lasting < this.disagreement) gain = lasting < FIRST_UNSETTLED * 2 ? FORGIVING_GAIN : 0;
      this.disagreement += (lasting - this.disagreement) * gain;
      if (this.sweeps < LONG_MEAN_SWEEPS) this.sweeps++;
      this.usual += (lasting - this.usual) / real(this.sweeps);
      this.gain = max(this.gain / (this.gain + 1), LEAST_GAIN);
    }
    this.unsettled += (surprise - this.unsettled) * UNSETTLED_GAIN;
  }

  /** The shift of the rig that best explains the fresh planes' misses. Returns how many planes those are. */
  private fitShift(position: Reals, coverage: Coverage): Int {
    const normal: Reals = this.normal;
    let count: Int = 0;
    clear(normal);
    clear(this.shift);
    for (let plane: Int = 0; plane < this.crossings.length; plane++) {
      if (coverage.planes[plane].age >= FRESH) continue;
      const crossing: Crossing = this.crossings[plane];
      const slope: Reals = crossing.gradient;
      crossing.miss =
        crossing.level + crossing.rate * coverage.planes[plane].age - dot(slope, position) - crossing.offset;
      const ridge: Real = dot(slope, slope) * RIDGE;
      for (let i: Int = 0; i < 3; i++) {
        this.shift[i] += slope[i] * crossing.miss;
        normal[i * 4] += ridge;
        for (let j: Int = 0; j <= i; j++) normal[i * 3 + j] += slope[i] * slope[j];
      }
      count++;
    }
    choleskyFactor(normal, 3);
    choleskySolve(normal, 3, this.shift);
    return count;
  }
}
