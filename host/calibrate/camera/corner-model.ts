// The image errors of a target's corners: the collinearity residual of `resect`, with the intrinsics free as well.
import { identityPose, type Pose } from '../../math/pose.js';
import type { Vector } from '../../math/vector.js';
import type { Corner, LensModel } from '../../model/camera-calibration.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import type { Loss } from '../../solve/least-squares/loss.js';
import { type Observations, type Problem, residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { type Camera, INTRINSICS, type Intrinsics } from '../../solve/resection/camera.js';
import { Collinearity } from '../../solve/resection/collinearity.js';
import type { Projector } from '../../solve/resection/projector.js';
import { Survey } from '../../solve/resection/survey.js';

const POSE_SIZE = 6;
/** In radians: an error that is not worth another step. */
const ROUNDING = 1e-11;

export type Term = (typeof INTRINSICS)[number];
export const PINHOLE_TERMS: readonly Term[] = ['fx', 'fy', 'cx', 'cy'];
export const LENS_TERMS: Record<LensModel, readonly Term[]> = {
  radial: ['k1', 'k2'],
  full: ['k1', 'k2', 'k3', 'p1', 'p2'],
  fisheye: ['k1', 'k2', 'k3', 'k4'],
};

export interface Start {
  intrinsics: Intrinsics;
  /** Target from camera. */
  poses: readonly Pose[];
}

/** Ways in which the target may differ from its file: for each corner, its shift for one unit of each. */
export type Deformations = readonly (readonly Vector[])[];

/** The derivatives of u, and of v, by the intrinsics, at the point that was last projected. */
export function lensSlopes({ x, y, movedX, movedY, intrinsics }: Projector): [number[], number[]] {
  const [fx, fy, , , skew] = intrinsics;
  const r2 = x * x + y * y;
  const [r4, r6, r8] = [r2 * r2, r2 * r2 * r2, r2 * r2 * r2 * r2];
  const [across, down] = [fx * x + skew * y, fy * y];
  const [mixed, xx, yy] = [2 * x * y, r2 + 2 * x * x, r2 + 2 * y * y];
  return [
    [
      movedX,
      0,
      1,
      0,
      movedY,
      across * r2,
      across * r4,
      across * r6,
      fx * mixed + skew * yy,
      fx * xx + skew * mixed,
      across * r8,
    ],
    [0, movedY, 0, 1, 0, down * r2, down * r4, down * r6, fy * yy, fy * mixed, down * r8],
  ];
}

/** Corners are numbered through the views in turn. */
export class CornerModel {
  /** In the order of INTRINSICS. */
  readonly lens: Block;
  readonly poses: PoseBlock[];
  /** How much of each deformation the target has. */
  readonly shape: Block;
  readonly corners: Corner[];
  readonly viewOf: number[];
  private readonly survey: Survey;
  private readonly collinearity: Collinearity;

  constructor(
    readonly views: readonly Corner[][],
    readonly model: LensModel,
    start: Start,
    private readonly deformations: Deformations = [],
  ) {
    const corners = views.flat();
    this.corners = corners;
    this.viewOf = views.flatMap((view, index) => view.map(() => index));
    // Each corner is a beacon of its own, so that views may show different targets.
    const beacons = corners.map(({ position }, index) => ({ name: String(index), position }));
    const sightings = {
      frame: this.viewOf.map(String),
      camera: corners.map(() => '0'),
      beacon: beacons.map(({ name }) => name),
      u: corners.map(({ u }) => u),
      v: corners.map(({ v }) => v),
    };
    this.survey = new Survey(sightings, [this.cameraWith(start.intrinsics)], beacons);
    this.collinearity = new Collinearity(this.survey);
    this.lens = new Block(this.projector.intrinsics);
    this.projector.intrinsics = this.lens.values;
    this.poses = start.poses.map((pose) => new PoseBlock(pose));
    this.shape = new Block(deformations[0]?.map(() => 0) ?? []);
  }

  get projector(): Projector {
    return this.survey.projectors[0];
  }

  get camera(): Camera {
    return this.cameraWith(this.named(this.lens.values));
  }

  get state(): Start {
    return { intrinsics: this.named(this.lens.values), poses: this.poses.map(({ pose }) => pose) };
  }

  /** Of numbers in the order of INTRINSICS, those that this model has. */
  named(values: readonly number[]): Intrinsics {
    const terms: Term[] = [...PINHOLE_TERMS, 'skew', ...LENS_TERMS[this.model]];
    return Object.fromEntries(terms.map((term) => [term, values[INTRINSICS.indexOf(term)]])) as unknown as Intrinsics;
  }

  /** Holds all intrinsics but these. */
  free(terms: readonly Term[]): void {
    this.lens.held = INTRINSICS.flatMap((term, index) => (terms.includes(term) ? [] : [index]));
  }

  problem(used: readonly number[], loss?: Loss): Problem {
    return { observations: [this.observations(used, loss)], frames: this.poses };
  }

  /** A robust fit only has to sort the corners, so it stops early. */
  fit(used: readonly number[], loss?: Loss): void {
    const negligibleCost = used.length * (ROUNDING * this.lens.values[0]) ** 2;
    solve(this.problem(used, loss), { negligibleCost, ...(loss && { tolerance: 1e-3, maxIterations: 30 }) });
  }

  errors(used: readonly number[]): Float64Array {
    return residualLengths(this.observations(used));
  }

  observations(used: readonly number[], loss?: Loss): Observations {
    const { lens, shape, poses, viewOf } = this;
    const shared = shape.size > 0 ? [lens, shape] : [lens];
    const width = POSE_SIZE + lens.size + shape.size;
    const evaluate = (index: number, residual: Float64Array, jacobian?: Float64Array): void => {
      const corner = used[index];
      const shifts = this.deformations[corner];
      if (shifts) this.deform(corner, shifts);
      if (!this.collinearity.evaluate(corner, poses[viewOf[corner]], residual, jacobian, width) || !jacobian) return;
      const slopes = lensSlopes(this.projector);
      for (let row = 0, at = 0; row < 2; row++, at += width) {
        for (let i = 0; i < lens.size; i++) jacobian[at + POSE_SIZE + i] = slopes[row][i];
        // To shift the corner is to shift the camera the other way.
        for (let i = 0; i < shape.size; i++) {
          const shift = shifts[i];
          jacobian[at + POSE_SIZE + lens.size + i] = -(
            jacobian[at] * shift[0] +
            jacobian[at + 1] * shift[1] +
            jacobian[at + 2] * shift[2]
          );
        }
      }
    };
    return {
      count: used.length,
      size: 2,
      loss,
      blocksOf: (index) => [poses[viewOf[used[index]]], ...shared],
      evaluate,
    };
  }

  private deform(corner: number, shifts: readonly Vector[]): void {
    const point = this.survey.points[corner];
    for (let axis = 0; axis < 3; axis++) {
      point[axis] = this.corners[corner].position[axis];
      for (let i = 0; i < shifts.length; i++) point[axis] += shifts[i][axis] * this.shape.values[i];
    }
  }

  private cameraWith(intrinsics: Intrinsics): Camera {
    const camera = { name: '0', ...intrinsics, rigFromCamera: identityPose() };
    return this.model === 'fisheye' ? { ...camera, projection: 'fisheye' } : camera;
  }
}
