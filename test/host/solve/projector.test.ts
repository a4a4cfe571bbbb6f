import { describe, expect, it } from 'vitest';
import { lensSlopes } from '../../../host/calibrate/camera/corner-model.js';
import { Random } from '../../../host/math/random.js';
import { unit } from '../../../host/math/vector.js';
import { Projector, Triple } from '../../../host/solve/resection/projector.js';
import { resect } from '../../../host/solve/resection/resect.js';
import { cloud, columnsOf, named, pinhole, poseError } from './scenes.js';

const FULL = pinhole('0', undefined, { skew: 2, k1: -0.2, k2: 0.05, k3: 0.01, p1: 0.003, p2: -0.002 });
const FISHEYE = pinhole('0', undefined, { k1: 0.02, k2: -0.004, k3: 0.001, k4: -0.0001, projection: 'fisheye' });
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

function imageOf(projector, point) {
  expect(projector.project(new Triple(...point), true)).toBe(true);
  return [projector.u, projector.v];
}

it('a fisheye sees behind itself, at a radius that grows with the angle', () => {
  const radius = 2 * (1 + 0.02 * 4 - 0.004 * 16 + 0.001 * 64 - 0.0001 * 256);
  expect(imageOf(new Projector(FISHEYE), [Math.sin(2), 0, Math.cos(2)])).toEqual(near([320 + 800 * radius, 240], 9));
});

describe.each([
  ['five terms', FULL, [0.4, -0.3, 1.1]],
  ['a fisheye', FISHEYE, [0.4, -0.3, 1.1]],
  ['a fisheye, on its axis', FISHEYE, [0, 0, 2]],
  ['a fisheye, past 90 degrees', FISHEYE, [1, 0.5, -0.2]],
])('with %s', (_, camera, point) => {
  const projector = new Projector(camera);
  const STEP = 1e-6;
  const slopeOf = (at) => at(STEP).map((ahead, axis) => (ahead - at(-STEP)[axis]) / (2 * STEP));

  it('a ray goes back through its point', () => {
    expect(projector.direction(...imageOf(projector, point))).toEqual(near(unit(point), 9));
  });

  it('the derivatives match differences', () => {
    imageOf(projector, point);
    const [{ uSlope, vSlope }, [uLens, vLens]] = [projector, lensSlopes(projector)];
    for (const [axis, name] of [...'xyz'].entries()) {
      const moved = (by) => imageOf(new Projector(camera), point.with(axis, point[axis] + by));
      expect([uSlope[name], vSlope[name]]).toEqual(near(slopeOf(moved), 3));
    }
    for (const [term, value] of projector.intrinsics.entries()) {
      const changed = (by) =>
        imageOf(
          Object.assign(new Projector(camera), { intrinsics: projector.intrinsics.with(term, value + by) }),
          point,
        );
      expect([uLens[term], vLens[term]]).toEqual(near(slopeOf(changed), 3));
    }
  });
});

it.each([
  [FULL, 2],
  [FISHEYE, 0.2],
])('resect finds the pose with each lens (%#)', (camera, range) => {
  const beacons = named(cloud(new Random(1), 12));
  const rows = beacons.map(({ name, position: [x, y, z] }) => {
    const [u, v] = imageOf(new Projector(camera), [x, y, z + range]);
    return { frame: '0', camera: '0', beacon: name, u, v };
  });
  expect(poseError(resect(columnsOf(rows), [camera], beacons).poses[0].pose, [0, 0, -range, 1, 0, 0, 0])).toBeLessThan(
    1e-6,
  );
});
