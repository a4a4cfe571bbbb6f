import { expect } from 'vitest';
import { withNumericDerivatives } from '../../../host/solve/least-squares/problem.js';

/** Checks every observation's Jacobian against central differences, relative to its largest entry. Hold nothing. */
export function expectDerivativesToMatch(observations, tolerance = 1e-6) {
  expect(observations.count).toBeGreaterThan(0);
  const numeric = withNumericDerivatives(observations);
  for (let index = 0; index < observations.count; index++) {
    const width = observations.blocksOf(index).reduce((sum, block) => sum + block.size, 0);
    const [written, measured] = [observations, numeric].map((source) => {
      const jacobian = new Float64Array(observations.size * width);
      source.evaluate(index, new Float64Array(observations.size), jacobian);
      return jacobian;
    });
    const worst = Math.max(...written.map((entry, i) => Math.abs(entry - measured[i])));
    expect(worst / Math.max(...measured.map(Math.abs)), `observation ${index}`).toBeLessThan(tolerance);
  }
}
