import { NoAnswerError } from '../../errors.js';
import { listNames } from './names.js';
import type { Refusal } from './resector.js';

const EXPLANATIONS: Record<Refusal, string> = {
  'too-few-beacons': 'too few beacons (fewer than 3). Bring more into view.',
  collinear: 'the beacons lie on one line (collinear), so the turn about it is unknown. Add a beacon off that line.',
  'ill-conditioned':
    'weak geometry (ill-conditioned): the beacons span too narrow a cone. Sight beacons that lie wider apart.',
  ambiguous:
    'three sightings are ambiguous: they fit several poses, and no pose just before tells which. Add a fourth.',
  'no-fit':
    'no pose fits the sightings. Check the beacon names, the cameras, and that all lengths are in one unit (m or mm).',
};

export interface RefusedFrame {
  frame: string;
  reason: Refusal;
}

/** One sentence for each reason, with its remedy, the commonest first. */
export function explainRefusals(refused: readonly RefusedFrame[]): string[] {
  return Object.entries(EXPLANATIONS)
    .map(([reason, text]) => ({
      text,
      frames: refused.filter((one) => one.reason === reason).map(({ frame }) => frame),
    }))
    .filter(({ frames }) => frames.length > 0)
    .sort((a, b) => b.frames.length - a.frames.length)
    .map(({ text, frames }) => `${frames.length > 1 ? 'frames' : 'frame'} ${listNames(frames)}: ${text}`);
}

export const noPoseError = (refused: readonly RefusedFrame[]): NoAnswerError =>
  new NoAnswerError(`no frame has a pose. In ${explainRefusals(refused).join(' In ')}`);
