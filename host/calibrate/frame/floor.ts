// The axes that marks on a floor give, and whether the marks can all be on one.
import { angleBetweenDirections } from '../../math/directions.js';
import { rms } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { dot, scale, subtract, type Vector } from '../../math/vector.js';
import { principalAxes } from '../../solve/principal-axes.js';
import { tryMistakes } from '../../solve/verdict/mistakes.js';
import { doubtful, failed, good, type Reason } from '../../solve/verdict/verdict.js';
import { showAngle, showLength } from '../lighthouse/show.js';
import { TILT_SIGMA } from '../stations/world-frame.js';
import type { Marks } from './marks.js';
import type { Mark } from './rests.js';

export interface Floor {
  normal: Vector;
  /** Of the normal's direction. */
  sigma: number;
  /** From the way up that was known before. */
  lean: number;
  /** The farthest that a mark is from it. */
  bump: number;
  /** The marks' standard deviation across their longest direction. */
  width: number;
}

const LEAN = { notable: 2 * TILT_SIGMA, worst: 6 * TILT_SIGMA };
/** Floors are built to a few millimetres in 2 m, and a carpet gives as much. */
const BUMP = { notable: 10 * MILLIMETRE, worst: 50 * MILLIMETRE };
/** That of a third mark 0.1 m from the line of the other two. */
const LEAST_WIDTH = 0.045;

/** The plane that is nearest to three or more marks. */
export function fitFloor(marks: Mark[], up: Vector): Floor {
  const { centre, axes, spreads } = principalAxes(marks.map(({ position }) => position));
  const normal = scale(axes[2], dot(axes[2], up) < 0 ? -1 : 1);
  const heights = marks.map(({ position }) => dot(subtract(position, centre), normal));
  const scatter = marks.length > 3 ? Math.hypot(...heights) / Math.sqrt(marks.length - 3) : 0;
  const sigmaHeight = Math.max(scatter, rms(marks.map(({ sigma }) => sigma)) / Math.sqrt(3));
  return {
    normal,
    sigma: (sigmaHeight * Math.hypot(1 / spreads[0], 1 / spreads[1])) / Math.sqrt(marks.length),
    lean: angleBetweenDirections(normal, up),
    bump: Math.max(...heights.map(Math.abs)),
    width: spreads[1],
  };
}

const misfitOf = ({ lean, bump, width }: Floor): number =>
  width < LEAST_WIDTH ? Infinity : Math.max(lean / LEAN.notable, bump / BUMP.notable);

/** A recording often begins or ends with the rig on a desk. */
function remedyFor({ marks, up }: Marks): string {
  const mistakes = marks.map((stray, i) => {
    const undo = (all: Mark[]): Mark[] => all.filter((mark) => mark !== stray);
    const times = undo(marks).map(({ start, end }) => ((start + end) / 2).toFixed(1));
    return { undo, message: `Without mark ${i + 1} the others lie on a level floor: give --at ${times}.` };
  });
  const trial = { misfit: (some: Mark[]) => misfitOf(fitFloor(some, up)), fits: 1 };
  const fitting = marks.length > 3 ? tryMistakes(marks, mistakes, trial) : [];
  return fitting[0]?.message ?? 'Check that each rest was on the floor, and choose among the rests with --at.';
}

export function checkFloor({ lean, bump, width }: Floor, found: Marks): Reason {
  if (width < LEAST_WIDTH)
    return failed('floor', 'the marks lie on one line, which leaves the floor open. Put one a metre to the side.');
  const measured = found.upFrom === 'tilt';
  const level = measured ? "the stations' tilt readings" : 'the old frame';
  const flat = found.marks.length > 3 ? `, and the marks are within ${showLength(bump)} of it` : '';
  const evidence = `the floor leans by ${showAngle(lean)} against ${level}${flat}.`;
  if (lean <= LEAN.notable && bump <= BUMP.notable) return good('floor', evidence);
  const reason = (measured && lean > LEAN.worst) || bump > BUMP.worst ? failed : doubtful;
  return reason('floor', `${evidence} ${remedyFor(found)}`);
}
