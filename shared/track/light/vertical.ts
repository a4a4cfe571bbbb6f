import { Station } from '../../lighthouse/station.js';
import { Real, Reals, real, reals } from '../../math/numeric.js';
import { Transform } from '../../math/transform.js';
import { applyMatrix, dot, normalize, setVector } from '../../math/vector.js';
import { UPRIGHT_LEAN } from '../tuning.js';

/** A vertical that costs more than this, at three standard deviations, is wrong itself. */
export const WORST_VERTICAL: Real = 4.5;
/** A stations file whose z is within 10 degrees of a station's tilt reading is taken to be level. */
const LEVEL_COSINE: Real = 0.985;

/** Which way is up, as the world has it and as the rig itself has it. The two agree only for the right mirror image. */
export class Vertical {
  readonly inWorld: Reals = reals(3);
  knownInWorld: boolean = false;
  readonly inRig: Reals = reals(3);
  /** One over the variance of `inRig`; 0 while that is not known. */
  weight: Real = 0;
  private readonly turned: Reals = reals(3);

  takeFromStation(station: Station): void {
    applyMatrix(this.inWorld, station.worldFromStation.matrix, station.up);
    const read: boolean = normalize(this.inWorld) > 0;
    if (station.placed && !(this.inWorld[2] < LEVEL_COSINE)) setVector(this.inWorld, 0, 0, 1);
    this.knownInWorld = read || station.placed;
  }

  takeFromRig(upright: boolean): void {
    setVector(this.inRig, 0, 0, 1);
    this.weight = upright ? real(1) / (UPRIGHT_LEAN * UPRIGHT_LEAN) : 0;
  }

  /** Half the square of the angle between the two, in standard deviations: what this pose costs in log likelihood. */
  costOf(worldFromRig: Transform): Real {
    if (!this.knownInWorld) return 0;
    applyMatrix(this.turned, worldFromRig.matrix, this.inRig);
    return (-dot(this.turned, this.inWorld) + 1) * this.weight;
  }
}
