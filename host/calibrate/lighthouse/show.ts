// Sizes as messages write them.
import { DEGREE, MILLIMETRE } from '../../math/units.js';

/** A size, with about two significant digits. */
const shown = (value: number): string => value.toFixed(value < 0.1 ? 3 : value < 1 ? 2 : value < 10 ? 1 : 0);

export const showLength = (metres: number): string => `${shown(metres / MILLIMETRE)} mm`;
export const showAngle = (radians: number): string => `${shown(radians / DEGREE)} degrees`;
export const showPercent = (share: number): string => `${shown(share * 100)} %`;
