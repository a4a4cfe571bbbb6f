import type { Vector } from '../../math/vector.js';
import type { RigDescription } from '../../model/tracking.js';
import { principalAxes } from '../../solve/principal-axes.js';

/** Thinner than this share of its length, a rig has a mirrored pose that fits nearly as well as the true one. */
const FLAT_SHARE = 0.1;

export const diodePositions = ({ sensors }: RigDescription): Vector[] => sensors.map(({ position }) => position);

/** The root mean square distance of the diodes from their centre. */
export const rigRadius = (rig: RigDescription): number => Math.hypot(...principalAxes(diodePositions(rig)).spreads);

export function isFlat(rig: RigDescription): boolean {
  const [length, , thickness] = principalAxes(diodePositions(rig)).spreads;
  return thickness < FLAT_SHARE * length;
}
