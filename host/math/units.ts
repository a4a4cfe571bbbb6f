export const DEGREE = Math.PI / 180;
export const MILLIMETRE = 1e-3;
/** In m/s^2. */
export const STANDARD_GRAVITY = 9.80665;
