import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError, NoAnswerError } from '../../../host/errors.js';
import { makePose, transformPoint } from '../../../host/math/pose.js';
import { angleBetween, toMatrix } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { scale } from '../../../host/math/vector.js';
import { fitPoints } from '../../../host/solve/fit-points.js';
import { nearestRotation } from '../../../host/solve/nearest-rotation.js';

describe('nearestRotation', () => {
  it("reproduces Goldfeather's example", () => {
    const { matrix, eigenvalue } = nearestRotation([
      -0.97451771, 0.02041436, 0.03124792, 0.02372552, 0.97924131, 0.00034581, -0.03188555, 0.00102279, -0.95477235,
    ]);
    const printed = [
      -0.99921004, 0.02256809, 0.03271062, 0.02259201, 0.9997447, 0.00036199, -0.0326941, 0.00110071, -0.9994648,
    ];
    for (const [i, entry] of printed.entries()) expect(Math.abs(matrix[i] - entry)).toBeLessThan(1e-8);
    expect(eigenvalue).toBeCloseTo(2.910063122747, 11);
  });

  it('tells a stretched matrix by its distance, which the eigenvalue misses', () => {
    const { eigenvalue, distance, quaternion } = nearestRotation([2, 0, 0, 0, 0.5, 0, 0, 0, 0.5]);
    expect(quaternion).toEqual([1, 0, 0, 0]);
    expect(eigenvalue).toBeCloseTo(3, 12);
    expect(distance).toBeCloseTo(Math.sqrt(1.5), 12);
  });

  it('refuses a reflection, a zero matrix and a malformed one', () => {
    expect(() => nearestRotation([1, 0, 0, 0, 1, 0, 0, 0, -1])).toThrow(/reflection/);
    expect(() => nearestRotation(new Array(9).fill(0))).toThrow(NoAnswerError);
    expect(() => nearestRotation([1, 0, 0])).toThrow(InputError);
    expect(() => nearestRotation(new Array(9).fill(Number.NaN))).toThrow(InputError);
  });

  it('is never farther than the rotation that the noise was added to', () => {
    const property = fc.property(fc.integer(), fc.double({ min: 0, max: 1, noNaN: true }), (seed, sigma) => {
      const random = new Random(seed);
      const noise = Array.from({ length: 9 }, () => random.normal(sigma));
      const noisy = toMatrix(random.rotation()).map((entry, i) => entry + noise[i]);
      expect(nearestRotation(noisy).distance).toBeLessThan(Math.hypot(...noise) + 1e-14);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('fitPoints', () => {
  const random = new Random(1);
  const flat = Array.from({ length: 5 }, () => [random.normal(), random.normal(), 0]);

  it('finds a similarity from flat points, far from the origin', () => {
    const pose = makePose([1e6, -2e6, 30], random.rotation());
    const moved = flat.map((point) => transformPoint(pose, scale(point, 2.5)));
    const fit = fitPoints(flat, moved, { freeScale: true });
    expect(fit.scale).toBeCloseTo(2.5, 8);
    expect(angleBetween(fit.pose.slice(3), pose.slice(3))).toBeLessThan(1e-9);
    expect(fit.rms).toBeLessThan(1e-8);
    expect(fitPoints(flat, moved).rms).toBeGreaterThan(1);
  });

  it('refuses points on one line', () => {
    const line = [0, 1, 3].map((along) => scale([1, 2, 3], along));
    expect(() => fitPoints(line, line)).toThrow(/one line/);
  });
});
