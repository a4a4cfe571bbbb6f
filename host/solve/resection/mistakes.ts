// The usual mistakes in sightings, cameras and beacons, each tried on a few frames.
import { invert, makePose, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { median, quantile } from '../../math/statistics.js';
import { scale, type Vector } from '../../math/vector.js';
import { LENGTH_UNITS, type Mistake, tryMistakes, withScalarLast } from '../verdict/mistakes.js';
import { FailedVerdictError, failed } from '../verdict/verdict.js';
import type { Camera } from './camera.js';
import { sampleFrames } from './noise.js';
import { lenient, Resector } from './resector.js';
import { type Beacon, type Sightings, Survey } from './survey.js';

interface Input {
  sightings: Sightings;
  cameras: readonly Camera[];
  beacons: readonly Beacon[];
}

const TRIED_FRAMES = 9;
/** Of a frame's errors: high enough that a whole camera cannot hide above it, and low enough for outliers to. */
const JUDGED_QUANTILE = 0.7;
/** The length of a normal image error at that quantile, in standard deviations. */
const SIGMAS_AT_QUANTILE = Math.sqrt(-2 * Math.log(1 - JUDGED_QUANTILE));

const inBeacons = (message: string, undo: (position: Vector) => Vector): Mistake<Input> => ({
  message,
  undo: (input) => ({ ...input, beacons: input.beacons.map((one) => ({ ...one, position: undo(one.position) })) }),
});

const inCameras = (message: string, undo: (camera: Camera) => Partial<Camera>): Mistake<Input> => ({
  message,
  undo: (input) => ({ ...input, cameras: input.cameras.map((one) => ({ ...one, ...undo(one) })) }),
});

const inCameraPoses = (message: string, undo: (pose: Pose) => Pose): Mistake<Input> =>
  inCameras(message, ({ rigFromCamera }) => ({ rigFromCamera: undo(rigFromCamera) }));

const renumbered = (shift: number): Mistake<Input> => ({
  message: `each sighting is of the beacon one row ${shift > 0 ? 'after' : 'before'} the one that it names. Count both from 0, or both from 1.`,
  undo: (input) => ({
    ...input,
    beacons: input.beacons.map(({ name }, i, all) => ({
      name,
      position: all[(i + shift + all.length) % all.length].position,
    })),
  }),
});

const OF_ANY_RIG: Mistake<Input>[] = [
  inBeacons("the beacons' frame is left-handed. Negate one of its axes.", ([x, y, z]) => [x, y, -z]),
  inCameras('v counts upwards in the image. Count it downwards from the top.', ({ fy }) => ({ fy: -fy })),
  inCameras('u counts leftwards, as in a mirrored image. Count it rightwards.', ({ fx }) => ({ fx: -fx })),
  {
    message: 'u and v are exchanged, as in (row, column). Give the column as u and the row as v.',
    undo: ({ sightings, ...rest }) => ({ ...rest, sightings: { ...sightings, u: sightings.v, v: sightings.u } }),
  },
  renumbered(1),
  renumbered(-1),
];

/** A lone camera fits alike wherever it sits on the rig, and at any scale. */
const OF_SEVERAL_CAMERAS: Mistake<Input>[] = [
  inCameraPoses("the cameras' poses are inverted, as OpenCV's stereo R and T are. Give rig from camera.", invert),
  inCameraPoses(
    "the cameras' quaternions are in the order x, y, z, w. Name their columns qx,qy,qz,qw.",
    withScalarLast,
  ),
  {
    message: 'the first two cameras are exchanged. Exchange their names.',
    undo: ({ cameras: [a, b, ...others], ...rest }) => ({
      ...rest,
      cameras: [{ ...b, name: a.name }, { ...a, name: b.name }, ...others],
    }),
  },
  ...LENGTH_UNITS.flatMap(({ name, metres }) => [
    inBeacons(`the beacons are in ${name}, if the cameras are in metres. Give all lengths in one unit.`, (position) =>
      scale(position, metres),
    ),
    inCameraPoses(
      `the cameras' positions are in ${name}, if the beacons are in metres. Give all lengths in one unit.`,
      (pose) => makePose(scale(positionOf(pose), metres), rotationOf(pose)),
    ),
  ]),
];

function sampleOf(survey: Survey): Input {
  const { cameras, beacons } = survey;
  const frames = sampleFrames(survey, TRIED_FRAMES);
  const rows = frames.flatMap((frame) => survey.rowsOf(frame));
  const sightings = {
    frame: frames.flatMap((frame) => survey.rowsOf(frame).map(() => survey.frameNames[frame])),
    camera: rows.map((row) => cameras[survey.camera[row]].name),
    beacon: rows.map((row) => beacons[survey.beacon[row]].name),
    u: rows.map((row) => survey.u[row]),
    v: rows.map((row) => survey.v[row]),
  };
  return { sightings, cameras, beacons };
}

/** Throws the failed verdict that names a mistake, if undoing one leaves errors of at most `fits` radians. */
function refuseMistakes(survey: Survey, fits: number): void {
  const misfit = ({ sightings, cameras, beacons }: Input): number => {
    const trial = new Survey(sightings, cameras, beacons);
    const resector = new Resector(trial, lenient(fits * trial.focalLength));
    const errors = trial.frameNames.map((_, frame) => {
      const outcome = resector.solve(trial.rowsOf(frame));
      return typeof outcome === 'string' ? Infinity : quantile(outcome.fit.errors, JUDGED_QUANTILE);
    });
    return median(errors) / SIGMAS_AT_QUANTILE / trial.focalLength;
  };
  const sample = sampleOf(survey);
  if (sample.sightings.frame.length === 0) return;
  const mistakes = [...OF_ANY_RIG, ...(new Set(sample.sightings.camera).size > 1 ? OF_SEVERAL_CAMERAS : [])];
  const found = tryMistakes(sample, mistakes, { misfit, fits }).map(({ message }) => message);
  if (found.length === 0) return;
  const start = 'the sightings do not fit as they are, but they do once this is put right';
  throw new FailedVerdictError([failed('mistake', `${start}: ${found.join(' Or else, ')}`)]);
}

/** `refuseMistakes`, for a job that has several occasions to call it. Only the first does the work. */
export function mistakeFinder(survey: Survey, fits: number): () => void {
  let tried = false;
  return () => {
    if (tried) return;
    tried = true;
    refuseMistakes(survey, fits);
  };
}
