import type { Problem, ProblemCode } from '../model/diagnosis.js';

/** Tracking copes with these, flags each pose that they touch, or gives none and says so. */
const TOLERATED: ProblemCode[] = [
  'reflections',
  'stray-light',
  'lost-syncs',
  'lost-edges',
  'lost-bytes',
  'uncalibrated',
  'too-far',
];

/** Whether `track` and `read` warn of a problem. The doctor and the viewer show them all. */
export const costsPoses = ({ code }: Problem): boolean => !TOLERATED.includes(code);
