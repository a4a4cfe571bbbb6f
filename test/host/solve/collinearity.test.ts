import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Network } from '../../../host/calibrate/beacons/network.js';
import { CornerModel } from '../../../host/calibrate/camera/corner-model.js';
import { makePose, transformPoint } from '../../../host/math/pose.js';
import { fromRotationVector, multiply, rotate } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { add, distance, subtract, unit } from '../../../host/math/vector.js';
import { PoseBlock } from '../../../host/solve/least-squares/blocks.js';
import { cameraOfUnit } from '../../../host/solve/resection/camera.js';
import { Projector, Triple } from '../../../host/solve/resection/projector.js';
import { Survey } from '../../../host/solve/resection/survey.js';
import { posesFromThreeRays } from '../../../host/solve/resection/three-rays.js';
import { expectDerivativesToMatch } from './derivatives.js';
import { columnsOf, imageOf, pinhole, poseError, room } from './scenes.js';

const LENS = { skew: 3, k1: -0.25, k2: 0.1 };
const askew = pinhole('0', makePose([0.1, -0.05, 0.2], fromRotationVector([0.1, -0.2, 0.7])), LENS);

describe('the collinearity model', () => {
  it.each([
    ['at rest', []],
    ['hardly turning', [1, -2, 0.5, 0.001, 0.002, 0]],
    ['turning fast', [1, -2, 0.5, 3, -2, 9]],
  ])('has the derivatives that finite differences give, %s', (_, rates) => {
    const { rows, rough, poses, random } = room({ cameras: [askew], frames: 2 });
    const timed = rows.map((row) => ({ ...row, t: random.uniform(0, 0.1) }));
    const network = new Network(new Survey(columnsOf(timed), [askew], rough));
    for (const [frame, pose] of poses.entries()) network.frames[frame] = new PoseBlock(pose, rates);
    expectDerivativesToMatch(network.observations(Int32Array.from(rows.keys())));
  });

  it('has the right derivatives for the intrinsics', () => {
    const { truth, poses } = room({ frames: 2 });
    const views = poses.map((_, view) => truth.map(({ position }) => ({ view, position, u: 1, v: 2 })));
    const model = new CornerModel(views, 'full', { intrinsics: askew, poses });
    expectDerivativesToMatch(model.observations([...model.viewOf.keys()]));
  });

  it('projects back along the ray that it came by, through distortion', () => {
    const point = [0.9, -0.4, 2];
    const direction = new Projector(askew).direction(...imageOf(askew, [0, 0, 0, 1, 0, 0, 0], point));
    expect(distance(direction, unit(subtract(point, askew.rigFromCamera)))).toBeLessThan(1e-12);
  });

  it.each([1, -1])("meets Azuma and Ward's equation 4 for a unit whose z points %i outwards", (side) => {
    const orientation = new Random(3).rotation();
    const detectorCentre = [0.1, 0.02, 0.05];
    const rearPrincipalPoint = add(detectorCentre, rotate(orientation, [0.001, -0.002, 0.05 * side]));
    const frontPrincipalPoint = add(rearPrincipalPoint, rotate(orientation, [0.0005, 0, 0.012 * side]));
    const camera = cameraOfUnit({ name: 'a', detectorCentre, orientation, rearPrincipalPoint, frontPrincipalPoint });
    const image = [0.003, -0.004];
    const toImage = subtract(add(detectorCentre, rotate(orientation, [...image, 0])), rearPrincipalPoint);
    const projector = new Projector(camera);
    expect(projector.project(new Triple(...add(frontPrincipalPoint, toImage, -30)))).toBe(true);
    expect(Math.hypot(projector.u - image[0], projector.v - image[1])).toBeLessThan(1e-15);
    expect(projector.project(new Triple(...add(frontPrincipalPoint, toImage, 30)))).toBe(false);
  });
});

describe('posesFromThreeRays', () => {
  it.each([0, 0.3])('nearly always has the true pose among at most eight, for origins %d apart', (apart) => {
    const errors = fc.sample(fc.integer(), { seed: 1, numRuns: 500 }).map((seed) => {
      const random = new Random(seed);
      const pose = makePose(random.normalVector(), multiply(random.rotation(), random.rotation()));
      const rays = [0, 1, 2].map(() => ({
        origin: random.normalVector(apart),
        direction: unit(random.normalVector()),
      }));
      const points = rays.map(({ origin, direction }) =>
        transformPoint(pose, add(origin, direction, random.uniform(1, 4))),
      );
      const found = posesFromThreeRays(rays, points);
      expect(found.length).toBeLessThanOrEqual(8);
      return Math.min(...found.map((one) => poseError(one, pose)));
    });
    expect(errors.filter((error) => error > 1e-3).length).toBeLessThan(15);
  });
});
