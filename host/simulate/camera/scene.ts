// A chessboard held before a camera.
import { InputError } from '../../errors.js';
import { turnBetween } from '../../math/directions.js';
import { identityPose, makePose, transformPoint } from '../../math/pose.js';
import { fromRotationVector, multiply } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { scale, type Vector } from '../../math/vector.js';
import type { Corner, ImageSize, LensModel } from '../../model/camera-calibration.js';
import type { Camera } from '../../solve/resection/camera.js';
import { Projector, Triple } from '../../solve/resection/projector.js';

const SIZE: ImageSize = [1280, 800];
const PLAIN = { name: '0', fx: 900, fy: 902, cx: 645, cy: 396, skew: 0, rigFromCamera: identityPose() };
const CAMERAS: Record<LensModel, Camera> = {
  radial: { ...PLAIN, k1: -0.2, k2: 0.08 },
  full: { ...PLAIN, k1: -0.28, k2: 0.14, k3: -0.03, p1: 0.006, p2: -0.005 },
  fisheye: { ...PLAIN, fx: 380, fy: 381, k1: 0.02, k2: -0.01, k3: 0, k4: 0, projection: 'fisheye' },
};
const [COLUMNS, ROWS, SQUARE] = [9, 6, 0.03];
const BOARD = Array.from(
  { length: COLUMNS * ROWS },
  (_, i): Vector => scale([i % COLUMNS, Math.floor(i / COLUMNS), 0], SQUARE),
);
/** In pixels: how wide the board looks. */
const [SMALLEST, LARGEST] = [300, 550];
const MOST_TILT = 0.7;
const MOST_VIEWS = 1000;

export interface CameraSimulationOptions {
  seed?: number;
  model?: LensModel;
  views?: number;
  /** In pixels, on each axis. */
  noise?: number;
  /** Where a point of the board truly is, in the given view. */
  warp?(point: Vector, view: number): Vector;
}

export interface CameraSimulation {
  corners: Corner[];
  truth: Camera;
  size: ImageSize;
}

export function simulateCamera(options: CameraSimulationOptions = {}): CameraSimulation {
  const { seed = 1, model = 'radial', views = 15, noise = 0.15, warp = (point) => point } = options;
  if (views > MOST_VIEWS) throw new InputError(`the limit is ${MOST_VIEWS} views. Ask for fewer.`);
  const [random, truth] = [new Random(seed), structuredClone(CAMERAS[model])];
  const projector = new Projector(truth);
  const [width, height] = [(COLUMNS - 1) * SQUARE, (ROWS - 1) * SQUARE];
  const corners: Corner[] = [];
  for (let view = 0; view < views; ) {
    const ray = projector.direction(random.uniform(0, SIZE[0]), random.uniform(0, SIZE[1]));
    const range = (truth.fx * width) / random.uniform(SMALLEST, LARGEST);
    const tilt = fromRotationVector([0, 1, 2].map(() => random.uniform(-MOST_TILT, MOST_TILT)) as Vector);
    const cameraFromMiddle = makePose(scale(ray, range), multiply(turnBetween([0, 0, 1], ray), tilt));
    const seen = BOARD.flatMap((position, point) => {
      const [x, y, z] = warp(position, view);
      const isAhead = projector.project(
        new Triple(...transformPoint(cameraFromMiddle, [x - width / 2, y - height / 2, z])),
      );
      const { u, v } = projector;
      return isAhead && u > 1 && v > 1 && u < SIZE[0] - 1 && v < SIZE[1] - 1
        ? [{ view: String(view), point: String(point), position, u, v }]
        : [];
    });
    // A chessboard is found only when all of it is in the picture.
    if (seen.length < BOARD.length) continue;
    corners.push(
      ...seen.map((corner) => ({ ...corner, u: corner.u + random.normal(noise), v: corner.v + random.normal(noise) })),
    );
    view++;
  }
  return { corners, truth, size: [...SIZE] };
}
