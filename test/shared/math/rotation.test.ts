import { describe, expect, it } from 'vitest';
import {
  angleBetween,
  fromMatrix,
  fromRotationVector,
  multiply,
  rotate,
  toMatrix,
  toRotationVector,
} from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { scale, unit } from '../../../host/math/vector.js';
import {
  matrixFromOmegaAlphaKappa,
  matrixFromPitchYawRoll,
  omegaAlphaKappaFromMatrix,
  pitchYawRollFromMatrix,
} from '../../../shared/math/euler.js';

const { cos, sin, PI } = Math;
const close = (values) => values.map((value) => expect.closeTo(value, 9));

describe('quaternions', () => {
  it("follow Hamilton's rule, and turn x into y about z", () => {
    expect(multiply([0, 1, 0, 0], [0, 0, 1, 0])).toEqual([0, 0, 0, 1]);
    expect(rotate(fromRotationVector([0, 0, PI / 2]), [1, 0, 0])).toEqual(close([0, 1, 0]));
  });

  it.each([0, 1e-9, 1, PI - 1e-3, PI - 1e-9, PI])('survive a matrix and a rotation vector at %d rad', (angle) => {
    const random = new Random(1);
    const axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1], ...Array.from({ length: 50 }, () => unit(random.normalVector()))];
    for (const axis of axes) {
      const q = fromRotationVector(scale(axis, angle));
      expect(angleBetween(fromMatrix(toMatrix(q)), q)).toBeLessThan(1e-12);
      expect(angleBetween(fromRotationVector(toRotationVector(q)), q)).toBeLessThan(1e-12);
    }
  });
});

describe('Euler angles', () => {
  const [x, y, z] = [0.3, -0.8, 2.1];

  it("give the entries of Wetzstein and Lanman's equation 18", () => {
    const m = matrixFromPitchYawRoll(Float64Array.of(x, y, z));
    const printed = [cos(y) * cos(z) - sin(x) * sin(y) * sin(z), -cos(x) * sin(z), -cos(x) * sin(y), sin(x)];
    expect([m[0], m[1], m[6], m[7]]).toEqual(close(printed));
    expect([...pitchYawRollFromMatrix(m)]).toEqual(close([x, y, z]));
  });

  it("give the entries of Azuma and Ward's matrix", () => {
    const m = matrixFromOmegaAlphaKappa(Float64Array.of(x, y, z));
    const printed = [cos(z) * cos(y), cos(z) * sin(y) * sin(x) - sin(z) * cos(x), -sin(y), cos(y) * sin(x)];
    expect([m[0], m[1], m[6], m[7]]).toEqual(close(printed));
    expect([...omegaAlphaKappaFromMatrix(m)]).toEqual(close([x, y, z]));
  });

  it.each([PI / 2, -PI / 2])('keep the rotation at gimbal lock, %d', (locked) => {
    const pitched = matrixFromPitchYawRoll(Float64Array.of(locked, y, z));
    expect([...matrixFromPitchYawRoll(pitchYawRollFromMatrix(pitched))]).toEqual(close([...pitched]));
    const tipped = matrixFromOmegaAlphaKappa(Float64Array.of(x, locked, z));
    expect([...matrixFromOmegaAlphaKappa(omegaAlphaKappaFromMatrix(tipped))]).toEqual(close([...tipped]));
  });
});
