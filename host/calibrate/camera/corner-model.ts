// The image errors of a target's corners: the collinearity residual of `resect`, with the intrinsics free as well.
import { identityPose, type Pose } from '../../math/pose.js';
import type { Corner } from '../../model/camera-calibration.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import type { Loss } from '../../solve/least-squares/loss.js';
import type { Observations } from '../../solve/least-squares/problem.js';
import type { Intrinsics } from '../../solve/resection/camera.js';
import { Collinearity } from '../../solve/resection/collinearity.js';
import { Survey } from '../../solve/resection/survey.js';

const POSE_SIZE = 6;

/** Corners are numbered through the views in turn. */
export class CornerModel {
  /** In the order of a projector's intrinsics. */
  readonly lens: Block;
  /** Target from camera. */
  readonly poses: PoseBlock[];
  readonly viewOf: number[];
  private readonly survey: Survey;
  private readonly collinearity: Collinearity;

  constructor(views: readonly Corner[][], intrinsics: Intrinsics, poses: readonly Pose[]) {
    const corners = views.flat();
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
    this.survey = new Survey(sightings, [{ name: '0', ...intrinsics, rigFromCamera: identityPose() }], beacons);
    this.collinearity = new Collinearity(this.survey);
    this.lens = new Block(this.survey.projectors[0].intrinsics);
    this.survey.projectors[0].intrinsics = this.lens.values;
    this.lens.hold([7, 8, 9, 10]);
    this.poses = poses.map((pose) => new PoseBlock(pose));
  }

  observations(corners: readonly number[], loss?: Loss): Observations {
    const { lens, poses, viewOf } = this;
    const width = POSE_SIZE + lens.size;
    const evaluate = (index: number, residual: Float64Array, jacobian?: Float64Array): void => {
      const corner = corners[index];
      if (!this.collinearity.evaluate(corner, poses[viewOf[corner]], residual, jacobian, width) || !jacobian) return;
      const [fx, fy, , , skew, k1, k2] = lens.values;
      const { x, y } = this.survey.projectors[0];
      const square = x * x + y * y;
      const stretch = 1 + square * (k1 + square * k2);
      const [across, down] = [(fx * x + skew * y) * square, fy * y * square];
      jacobian.set([x * stretch, 0, 1, 0, y * stretch, across, across * square], POSE_SIZE);
      jacobian.set([0, y * stretch, 0, 1, 0, down, down * square], width + POSE_SIZE);
    };
    return {
      count: corners.length,
      size: 2,
      loss,
      blocksOf: (index) => [poses[viewOf[corners[index]]], lens],
      evaluate,
    };
  }
}

export const intrinsicsOf = ([fx, fy, cx, cy, skew, k1, k2]: readonly number[]): Intrinsics => ({
  fx,
  fy,
  cx,
  cy,
  skew,
  k1,
  k2,
});
export const SKEW_INDEX = 4;
