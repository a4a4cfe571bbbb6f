// Sizes as messages write them.
import { DEGREE, MILLIMETRE } from '../../math/units.js';

export const showLength = (metres: number): string =>
  `${(metres / MILLIMETRE).toFixed(metres < 20 * MILLIMETRE ? 1 : 0)} mm`;
export const showAngle = (radians: number): string => `${(radians / DEGREE).toFixed(radians < DEGREE ? 2 : 1)} degrees`;
export const showPercent = (share: number): string => `${(share * 100).toFixed(Math.abs(share) < 0.01 ? 2 : 1)} %`;
