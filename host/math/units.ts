export const DEGREE = Math.PI / 180;
export const MILLIMETRE = 1e-3;
