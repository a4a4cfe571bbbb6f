import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { Random } from '../../../host/math/random.js';
import { FactoredCovariance } from '../../../shared/math/factored-covariance.js';

it('gives the gains and variances of the plain Kalman equations', () => {
  const random = new Random(3);
  const draw = () => Float64Array.from({ length: 6 }, () => random.normal());
  const factored = new FactoredCovariance(6);
  factored.resize(0, 6);
  let plain = Matrix.zeros(6, 6);
  const motion = Matrix.eye(6).setSubMatrix(Matrix.eye(3).mul(0.1), 0, 3);
  for (let step = 0; step < 20; step++) {
    const [push, row] = [draw(), draw()];
    const [a, h] = [Matrix.columnVector([...push]), Matrix.columnVector([...row])];
    plain = motion.mmul(plain).mmul(motion.transpose()).add(a.mmul(a.transpose()).mul(0.5));
    for (let i = 0; i < 3; i++) factored.couple(i, i + 3, 0.1);
    factored.addNoise(push, 0.5);
    const gain = plain.mmul(h);
    factored.projection.fill(0);
    for (const first of [0, 3]) factored.project(first, ...row.subarray(first, first + 3));
    expect(factored.projectedVariance()).toBeCloseTo(h.dot(gain), 8);
    factored.observe(0.2);
    plain.sub(gain.mmul(gain.transpose()).div(h.dot(gain) + 0.2));
    for (let i = 0; i < 6; i++) expect(factored.gain[i]).toBeCloseTo(gain.get(i, 0), 8);
    for (const at of [0, 3]) expect(factored.trace(at)).toBeCloseTo(plain.subMatrix(at, at + 2, at, at + 2).trace(), 8);
  }
});
