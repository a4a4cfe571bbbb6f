import { quantile } from '../math/statistics.js';
import { roundStep } from './plot/thin.js';

/** A round factor that draws all but the longest few arrows of a map within about `room`. */
export function magnification(lengths: readonly number[], room: number): number {
  const factor = room / quantile(lengths, 0.98);
  return factor > 0 && Number.isFinite(factor) ? roundStep(factor / 2) : 1;
}
