export const MOTION_NAMES = ['waved', 'still', 'random', 'walk'] as const;
export type MotionName = (typeof MOTION_NAMES)[number];

/** Real still diodes measured 30 to 43 microradians. */
export const DEFAULT_NOISE = 35e-6;
