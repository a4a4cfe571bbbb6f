// The usual mistakes in the poses of two trackers, each tried on a sample of the pairs.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { invert, makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { angleBetween, conjugate } from '../../math/quaternion.js';
import { median } from '../../math/statistics.js';
import { DEGREE } from '../../math/units.js';
import { norm, scale } from '../../math/vector.js';
import type { PosePair } from '../../model/mount.js';
import { LENGTH_UNITS, type Mistake, mirrored, tryMistakes, withScalarLast } from '../../solve/verdict/mistakes.js';
import { failed, type Reason } from '../../solve/verdict/verdict.js';
import { closedFormMount } from './closed-form.js';
import { headTravels, turnSpreads } from './motion.js';
import { EXPECTED, LEAST_JUDGED_PAIRS, NoiseJudge, reachOf } from './noise.js';
import { changePoses } from './pairs.js';
import { residualSizes } from './residuals.js';

type Pairs = readonly PosePair[];
type PoseMistake = Mistake<Pairs>;

const TRIED_PAIRS = 40;
/** With one outlier in five pairs, one of these samples is clean in 99 runs of 100. */
const TRIED_SAMPLES = 9;
const MOST_ROWS_OUT_OF_STEP = 200;
/** A robot's motion may repeat, so that several shifts look alike until they are fitted. */
const TRIED_SHIFTS = 3;
/** A head that turns less fits under any convention. */
const LEAST_SWING = 1.5 * DEGREE;

const HEAD = { whose: "the head's", head: true, sensor: false };
const SENSOR = { whose: "the sensor's", head: false, sensor: true };
const BOTH = { whose: "both trackers'", head: true, sensor: true };

const inStream = ({ head, sensor }: typeof HEAD, message: string, undo: (pose: Pose) => Pose): PoseMistake => ({
  message,
  undo: (pairs) => changePoses(pairs, head ? undo : undefined, sensor ? undo : undefined),
});

const SCALAR_LAST = [HEAD, SENSOR, BOTH].map((stream) =>
  inStream(
    stream,
    `${stream.whose} quaternions are in the order x, y, z, w, but were read as w, x, y, z. Name their columns qx,qy,qz,qw.`,
    withScalarLast,
  ),
);

const CONVENTIONS = [
  ...SCALAR_LAST,
  ...[HEAD, SENSOR, BOTH].flatMap((stream) => [
    inStream(
      stream,
      `${stream.whose} quaternions are in the order w, x, y, z, but were read as x, y, z, w. Name their columns qw,qx,qy,qz.`,
      ([x, y, z, qz, qw, qx, qy]) => [x, y, z, qw, qx, qy, qz],
    ),
    inStream(
      stream,
      `${stream.whose} rotations are inverted, as by a transposed matrix or JPL quaternions, while the positions are not. Invert the rotations.`,
      (pose) => makePose(positionOf(pose), conjugate(rotationOf(pose))),
    ),
  ]),
  inStream(
    SENSOR,
    "one tracker's frames are left-handed, as Unity's and Unreal's are, and the poses cannot tell which. Mirror one axis of that tracker, for example by negating z, qx and qy.",
    (pose) => mirrored(pose, 2),
  ),
  ...[HEAD, SENSOR].flatMap((stream) =>
    ['x', 'y', 'z'].map((name, axis) =>
      inStream(
        stream,
        `${stream.whose} positions are mirrored along ${name}, while the rotations are not. Negate that column.`,
        (pose) => pose.with(axis, -pose[axis]) as Pose,
      ),
    ),
  ),
];

const UNITS = [HEAD, SENSOR].flatMap((stream) =>
  LENGTH_UNITS.map(({ name, metres }) =>
    inStream(
      stream,
      `${stream.whose} positions are in ${name}, if the other tracker's are in metres. Give both in the same unit.`,
      (pose) => makePose(scale(positionOf(pose), metres), rotationOf(pose)),
    ),
  ),
);

const roughMount = (pairs: Pairs) => closedFormMount(new NoiseJudge(pairs), TRIED_SAMPLES);

/** The median residuals, in units of what a tracker may leave. */
function misfit(pairs: Pairs): number {
  const { translation, rotation } = residualSizes(pairs, roughMount(pairs));
  return Math.hypot(median(translation) / (EXPECTED.share * reachOf(pairs)), median(rotation) / EXPECTED.rotation);
}

/** R^-1 S T = M is also R M T^-1 = S. So inverting either stream fits alike, with the mount and the place exchanged. */
function inversion(pairs: Pairs): PoseMistake {
  const undo = (given: Pairs): Pairs => changePoses(given, undefined, invert);
  const { headFromSource, worldFromSensor } = roughMount(undo(pairs));
  const [ifSensor, ifHead] = [headFromSource, worldFromSensor].map((pose) => norm(positionOf(pose)).toFixed(3));
  return {
    undo,
    message:
      "either the head's or the sensor's poses are inverted, and both fit alike. To tell which, measure the mount from the head's origin to the source's. " +
      `If that is about ${ifSensor} m, add or remove --invert-sensor. If it is about ${ifHead} m, add or remove --invert-head.`,
  };
}

/** Between two instants both trackers turn by the same angle, whatever the mount. That finds the shift. */
function rowsOutOfStep(pairs: Pairs): PoseMistake[] {
  const most = Math.min(Math.floor(pairs.length / 4), MOST_ROWS_OUT_OF_STEP);
  const rows = evenlyChosen([...pairs.keys()].slice(most, pairs.length - most), TRIED_PAIRS);
  const turns = (key: 'worldFromHead' | 'sourceFromSensor', shift: number): number[] =>
    rows
      .slice(1)
      .map((row, i) => angleBetween(rotationOf(pairs[row + shift][key]), rotationOf(pairs[rows[i] + shift][key])));
  const ofHead = turns('worldFromHead', 0);
  const misses = Array.from({ length: 2 * most + 1 }, (_, i) =>
    median(turns('sourceFromSensor', i - most).map((angle, k) => Math.abs(angle - ofHead[k]))),
  );
  const shifts = [...misses.keys()].sort((a, b) => misses[a] - misses[b]).map((i) => i - most);
  return shifts[0] === 0 ? [] : shifts.slice(0, TRIED_SHIFTS).flatMap((shift) => shiftedBy(pairs, shift));
}

function shiftedBy(pairs: Pairs, shift: number): PoseMistake[] {
  const shifted = pairs.flatMap((pair, row) =>
    pairs[row + shift] ? { ...pair, sourceFromSensor: pairs[row + shift].sourceFromSensor } : [],
  );
  if (shift === 0 || shifted.length < LEAST_JUDGED_PAIRS) return [];
  const sample = evenlyChosen(new NoiseJudge(shifted).distinct, TRIED_PAIRS);
  const distance = `${Math.abs(shift)} ${Math.abs(shift) > 1 ? 'rows' : 'row'} ${shift > 0 ? 'later' : 'earlier'}`;
  const message = `the rows are out of step: each pose of the head belongs with the sensor's ${distance}. Shift them, or give two streams with --head and --sensor, and no --time-offset.`;
  return [{ message, undo: () => sample }];
}

const together = (first: PoseMistake, second: PoseMistake): PoseMistake => ({
  message: `${first.message} Also, ${second.message}`,
  undo: (pairs) => second.undo(first.undo(pairs)),
});

/** The mistake that explains the pairs far better than they fit as given, if there is one. */
export function findMistake({ pairs, distinct }: NoiseJudge, { inStep = false } = {}): Reason | undefined {
  const sample = evenlyChosen(distinct, TRIED_PAIRS);
  if (sample.length < LEAST_JUDGED_PAIRS) return undefined;
  if (turnSpreads(sample.map((pair) => pair.worldFromHead))[2].spread < LEAST_SWING) return undefined;
  const fitsAsGiven = misfit(sample) <= 1;
  // Shrinking a tracker's lengths also shrinks its noise. Where the head hardly travels, that would pass for a better fit.
  const units = UNITS.filter(({ undo }) => !fitsAsGiven || headTravels(undo(sample)));
  const singles = [...CONVENTIONS, ...units, ...(inStep ? [] : rowsOutOfStep(pairs))];
  const doubles = (): PoseMistake[] => [
    ...singles.map((first) => together(first, inversion(first.undo(sample)))),
    ...SCALAR_LAST.flatMap((first) => UNITS.map((second) => together(first, second))),
  ];
  const simple = [inversion(sample), ...singles];
  const fitting = tryMistakes(sample, [...simple, ...(fitsAsGiven ? [] : doubles())], { misfit, fits: 1 });
  const simplest = fitting.some((one) => simple.includes(one))
    ? fitting.filter((one) => simple.includes(one))
    : fitting;
  if (simplest.length === 0) return undefined;
  const found = simplest.map(({ message }) => message).join(' Or else, ');
  return failed('mistake', `the poses fit no rigid mount as they are, but they do once this is put right: ${found}`);
}
