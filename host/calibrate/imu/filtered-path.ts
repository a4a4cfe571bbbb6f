import { rotateInPlace } from '../../math/rotate-in-place.js';
import type { Vector } from '../../math/vector.js';
import { FilteredDoubleIntegral, FilteredPosition, poleFor } from './filters/dc-blocker.js';
import { LowPass } from './filters/low-pass.js';
import { type InertialTrack, ORIENTATION, SILENCES, STATE_LENGTH, VELOCITY } from './inertial-track.js';

/** Seconds. A camera of 50 Hz or more needs one step a sample. */
const LONGEST_FILTER_STEP = 0.021;
/** An optical dropout of up to this many seconds is bridged. After a longer one the filters start again. */
const LONGEST_DROPOUT = 1;
/** The filters have forgotten their start after this many periods of the cut-off frequency. */
const SETTLING_PERIODS = 1.5;
const GRAVITY_SECONDS = 3;
const MOST_STEPS = Math.ceil(LONGEST_DROPOUT / LONGEST_FILTER_STEP);

/**
 * The DC-blocked path of a point that is given in the frame of an IMU: equation 2 through equations 4 and 5.
 * With the head's IMU and the camera's positions it is the optical side. With the remote's IMU and the marker's place
 * on the remote it is the inertial side. With no IMU the frame stands still, as a fixed camera does.
 *
 * Between two optical samples the camera knows only the straight line. So the IMU's path is straightened over the
 * same interval, by taking away how far it bows out, and the two sides stay comparable at any rate and across dropouts.
 */
export class FilteredPath {
  readonly value = new Float64Array(3);
  private readonly integral = new FilteredDoubleIntegral();
  private readonly position = new FilteredPosition();
  private readonly gravity = new LowPass(3, GRAVITY_SECONDS);
  private time = Number.NaN;
  private age = 0;
  private readonly state = new Float64Array(STATE_LENGTH);
  private readonly orientation = this.state.subarray(ORIENTATION, ORIENTATION + 4);
  private readonly point = new Float64Array(3);
  private readonly lastPoint = new Float64Array(3);
  private readonly accelerations = Array.from({ length: MOST_STEPS }, () => new Float64Array(3));
  private readonly move = new Float64Array(3);
  private readonly bowVelocity = new Float64Array(3);

  constructor(
    private readonly cutoffHz: number,
    private readonly track?: InertialTrack,
  ) {}

  /** Moves on to the instant `t` of the IMU's clock. True when `value` can be used. */
  advance(t: number, point: Vector): boolean {
    const span = t - this.time;
    const steps = Math.ceil(span / LONGEST_FILTER_STEP);
    const unbroken = span > 0 && span <= LONGEST_DROPOUT && this.readAccelerations(t, steps);
    if (!unbroken && this.track && !this.track.read(this.state, t)) {
      this.time = Number.NaN;
      return false;
    }
    this.place(point);
    if (unbroken) this.filter(steps, span / steps);
    this.age = unbroken ? this.age + span : 0;
    this.time = t;
    return this.age * this.cutoffHz >= SETTLING_PERIODS;
  }

  /** The mean acceleration in each of `steps` equal steps up to `t`. False when the IMU has a hole there. */
  private readAccelerations(t: number, steps: number): boolean {
    const { state, track } = this;
    if (!track) return true;
    const silences = state[SILENCES];
    const step = (t - this.time) / steps;
    for (let n = 0; n < steps; n++) {
      const mean = this.accelerations[n];
      for (let i = 0; i < 3; i++) mean[i] = state[VELOCITY + i];
      if (!track.read(state, t - (steps - 1 - n) * step)) return false;
      for (let i = 0; i < 3; i++) mean[i] = (state[VELOCITY + i] - mean[i]) / step;
      this.gravity.add(mean, step);
    }
    return state[SILENCES] === silences;
  }

  private place(point: Vector): void {
    for (let i = 0; i < 3; i++) {
      this.lastPoint[i] = this.point[i];
      this.point[i] = point[i];
    }
    if (this.track) rotateInPlace(this.point, this.orientation);
  }

  private filter(steps: number, step: number): void {
    const { accelerations, bowVelocity, move } = this;
    const gravity = this.gravity.value;
    if (this.age === 0) {
      this.integral.prime(accelerations[0]);
      this.position.prime();
    }
    // The bow starts with the velocity that brings it back to the straight line at the end.
    for (let i = 0; i < 3; i++) {
      let sum = 0;
      for (let n = 0; n < steps; n++) sum += (accelerations[n][i] - gravity[i]) * (steps - n - 0.5);
      bowVelocity[i] = (-sum * step) / steps;
    }
    const pole = poleFor(this.cutoffHz, step);
    for (let n = 0; n < steps; n++) {
      for (let i = 0; i < 3; i++) {
        const gain = (accelerations[n][i] - gravity[i]) * step;
        move[i] = (this.point[i] - this.lastPoint[i]) / steps - (bowVelocity[i] + gain / 2) * step;
        bowVelocity[i] += gain;
      }
      if (this.track) this.integral.advance(accelerations[n], step, pole);
      this.position.advance(move, pole);
    }
    for (let i = 0; i < 3; i++) this.value[i] = this.integral.value[i] + this.position.value[i];
  }
}
