// What a walk is explained by: the stations, the diodes, and the rig's pose and velocity in each moment.
import type { Station } from '../../../shared/lighthouse/station.js';
import { sweepAngle } from '../../../shared/lighthouse/sweep-model.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import type { Moment, WalkHit, WalkSweep } from './walk.js';

export interface Frame {
  moment: Moment;
  /** `worldFromRig` at the moment's time, then the velocity and the rate of turn, both in the world's axes. */
  block: PoseBlock;
  /** The variance of its hits, as a multiple of the recording's. A half-shaded diode raises it. */
  roughness: number;
}

/** A sweep with the hits that count as true: at most one a diode. */
export interface ChosenSweep {
  frame: Frame;
  sweep: WalkSweep;
  hits: WalkHit[];
  /** What the factory's `curve` adds to its angles. */
  bend: number;
}

/** The parameters that one angle depends on, in the order of its slopes. */
export const FRAME_SIZE = 12;
export const STATION_SIZE = 6;
export const DIODE_SIZE = 3;

const NEXT = [1, 2, 0];
const LAST = [2, 0, 1];

// One component at a time, because the blocks hold plain arrays and the core's helpers take only typed ones.
const crossAt = (i: number, a: Float64Array, b: Float64Array): number =>
  a[NEXT[i]] * b[LAST[i]] - a[LAST[i]] * b[NEXT[i]];
const rowAt = (i: number, m: number[], v: Float64Array): number =>
  m[3 * i] * v[0] + m[3 * i + 1] * v[1] + m[3 * i + 2] * v[2];
const columnAt = (i: number, m: number[], v: Float64Array): number => m[i] * v[0] + m[3 + i] * v[1] + m[6 + i] * v[2];

export class SceneModel {
  /**
   * The share by which every plane's `curve` is stronger than broadcast. The two published models disagree on this one
   * term, and an error in it turns the stations towards each other by up to half a degree.
   */
  readonly curveError = new Block([0]);
  private readonly turn = new Float64Array(3);
  private readonly lever = new Float64Array(3);
  private readonly sight = new Float64Array(3);
  private readonly gradient = new Float64Array(3);
  private readonly scratch = new Float64Array(3);
  private readonly turned = new Float64Array(3);

  /** `optics` and `stations` are indexed like the walk's stations, and `diodes` like the rig. */
  constructor(
    private readonly optics: readonly Station[],
    readonly stations: PoseBlock[],
    readonly diodes: Block[],
    public frames: Frame[],
  ) {}

  /** With blocks of its own, for some frames of this model or of another copy. */
  copy(frames: Frame[]): SceneModel {
    const model = new SceneModel(
      this.optics,
      this.stations.map(({ pose, held }) => new PoseBlock(pose).hold(held)),
      this.diodes.map(({ values }) => new Block(values)),
      frames.map((frame) => ({ ...frame, block: new PoseBlock(frame.block.pose, frame.block.extras) })),
    );
    model.curveError.set(this.curveError.values);
    return model;
  }

  /** At `dt` after the frame, the diode is at p + v dt + exp(w dt) R x. `slopes` receives the angle's derivatives. */
  predict(
    { moment, block }: Frame,
    { station, axis }: WalkSweep,
    { sensor, time }: WalkHit,
    slopes?: Float64Array,
  ): number {
    const { turn, lever, sight, gradient, scratch, turned } = this;
    const { values } = block;
    const worldFromStation = this.stations[station];
    const dt = time - moment.time;
    for (let i = 0; i < 3; i++) scratch[i] = this.diodes[sensor].values[i];
    for (let i = 0; i < 3; i++) {
      turn[i] = values[10 + i] * dt;
      lever[i] = rowAt(i, block.matrix, scratch);
    }
    this.turnBy(1, lever);
    for (let i = 0; i < 3; i++) sight[i] = values[i] + values[7 + i] * dt + turned[i] - worldFromStation.values[i];
    for (let i = 0; i < 3; i++) scratch[i] = columnAt(i, worldFromStation.matrix, sight);
    const angle = sweepAngle(this.optics[station], axis, scratch, scratch);
    if (!slopes) return angle;

    for (let i = 0; i < 3; i++) gradient[i] = rowAt(i, worldFromStation.matrix, scratch);
    for (let i = 0; i < 3; i++) slopes[9 + i] = crossAt(i, turned, gradient);
    this.turnBy(-1, gradient);
    for (let i = 0; i < 3; i++) {
      slopes[i] = gradient[i];
      slopes[3 + i] = crossAt(i, lever, turned);
      slopes[6 + i] = gradient[i] * dt;
      // A change of w acts halfway through the turn.
      slopes[9 + i] = ((slopes[9 + i] + slopes[3 + i]) * dt) / 2;
      slopes[FRAME_SIZE + i] = -gradient[i];
      slopes[FRAME_SIZE + 3 + i] = crossAt(i, gradient, sight);
      slopes[FRAME_SIZE + STATION_SIZE + i] = columnAt(i, block.matrix, turned);
    }
    return angle;
  }

  /** Measured less predicted. */
  residualsOf({ frame, sweep, hits, bend }: ChosenSweep): number[] {
    return hits.map((hit) => hit.angle - this.predict(frame, sweep, hit) - this.curveError.values[0] * bend);
  }

  /** It hardly changes across the rig, or from one step to the next. */
  bendOf(frame: Frame, sweep: WalkSweep): number {
    const plane = this.optics[sweep.station].calibration(sweep.axis);
    const { curve } = plane;
    plane.curve = 0;
    const straight = this.predict(frame, sweep, sweep.hits[0]);
    plane.curve = curve;
    return this.predict(frame, sweep, sweep.hits[0]) - straight;
  }

  /** turned = exp(sign turn) v, to second order: at 200 degrees a second, that is off by 0.02 % of v. */
  private turnBy(sign: number, v: Float64Array): void {
    const { turn, scratch, turned } = this;
    for (let i = 0; i < 3; i++) scratch[i] = crossAt(i, turn, v);
    for (let i = 0; i < 3; i++) turned[i] = v[i] + sign * scratch[i] + crossAt(i, turn, scratch) / 2;
  }
}
