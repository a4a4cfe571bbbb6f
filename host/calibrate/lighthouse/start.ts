// From a walk to a model that is near enough for least squares, or to the reason why there is none.
import { SweepCalibration } from '../../../shared/lighthouse/calibration.js';
import { NoAnswerError } from '../../errors.js';
import { compose, identityPose, invert, type Pose, positionOf } from '../../math/pose.js';
import { median } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { norm } from '../../math/vector.js';
import { coreStations, fillStation } from '../../model/core.js';
import type { StationDescription } from '../../model/tracking.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import { LENGTH_UNITS } from '../../solve/verdict/mistakes.js';
import { FailedVerdictError, failed } from '../../solve/verdict/verdict.js';
import { placeRig, placeStations } from './placement.js';
import { diodePositions } from './rig-shape.js';
import { SceneModel } from './scene-model.js';
import { type View, ViewSolver } from './views.js';
import type { Walk } from './walk.js';

export interface Start {
  /** One linked station is held at its origin. */
  model: SceneModel;
  /** The indices of the stations that could be placed. */
  linked: number[];
  /** Those that gave poses of the rig, but never while one of the linked did. */
  apart: number[];
}

const FEWEST_MOMENTS = 5;
const LEAST_FITTING_SHARE = 0.3;
/** From a station to the rig, in metres. */
const RANGE = { least: 0.15, most: 12, usual: [0.6, 6] };
/** Version 2 planes are all tilted by nearly this much, by design. Left out, it makes every length 4 % wrong. */
const USUAL_PLANES: StationDescription['calibration'] = [
  { ...new SweepCalibration(), tilt: -0.0485 },
  { ...new SweepCalibration(), tilt: 0.045 },
];

const mismatch = (evidence: string): NoAnswerError =>
  new NoAnswerError(`the rig does not match the light: ${evidence}. Check --rig and the order of its diodes.`);

export const mismatchError = (change: number): NoAnswerError =>
  mismatch(`its diodes would have to move by ${(change / MILLIMETRE).toFixed(0)} mm`);

function checkViews(walk: Walk, views: View[]): void {
  if (walk.stations.length === 0) {
    throw new NoAnswerError('the recording holds no sweep of any station. Run `pharos doctor` on it to see why.');
  }
  const full = views.filter(({ diodes }) => diodes > 3);
  const fitting = full.filter(({ poses }) => poses.length > 0).length;
  if (full.length < FEWEST_MOMENTS) {
    throw new NoAnswerError(
      'the recording is too short, or four diodes hardly ever saw a station at once. Record a walk of 30 s or more, ' +
        'with the diodes facing the stations.',
    );
  }
  if (fitting < LEAST_FITTING_SHARE * full.length)
    throw mismatch(`no pose explains ${full.length - fitting} of ${full.length} views`);
}

/** Angles have no length, so a rig in the wrong unit fits as well as the right one, in a room of the wrong size. */
function checkRange(views: View[]): void {
  const range = median(views.map(({ poses }) => norm(positionOf(poses[0]))));
  if (range > RANGE.least && range < RANGE.most) return;
  const units = LENGTH_UNITS.filter(({ metres }) => range * metres > RANGE.usual[0] && range * metres < RANGE.usual[1]);
  const fitting = units.map(({ name, metres }) => `in ${name}, which would make it ${(range * metres).toFixed(1)} m`);
  const cause = fitting.length > 0 ? `The rig seems to be ${fitting.join(', or ')}. ` : '';
  const found = `the rig's size puts it ${Number(range.toPrecision(3))} m from the stations, where none can be tracked.`;
  throw new FailedVerdictError([failed('mistake', `${found} ${cause}Give the diodes' positions in metres.`)]);
}

/** The stations file's places, in the frame of the first that it has. */
function placesFromFile({ stations }: Walk): (Pose | undefined)[] | undefined {
  const root = stations.find(({ worldFromStation }) => worldFromStation)?.worldFromStation;
  return root && stations.map(({ worldFromStation }) => worldFromStation && compose(invert(root), worldFromStation));
}

/** With `keepPlaces`, stations that the file places are held there, and others are left out. */
export function startFrom(walk: Walk, keepPlaces = false): Start {
  const optics = coreStations([], walk.stations.length);
  for (const [index, station] of walk.stations.entries()) {
    const calibration = station.calibration ?? (station.version === 2 ? USUAL_PLANES : undefined);
    fillStation(optics.slots[index], { ...station, calibration, worldFromStation: undefined });
  }
  const solver = new ViewSolver(walk.rig, optics);
  const allViews = walk.moments.map((moment) => solver.viewsOf(moment));
  checkViews(walk, allViews.flat());
  const solved = allViews.map((views) => views.filter(({ poses }) => poses.length > 0));
  checkRange(solved.flat());
  const kept = keepPlaces ? placesFromFile(walk) : undefined;
  const { root, placed } = kept ? { root: 0, placed: kept } : placeStations(solved, walk.stations.length);
  const poses = placed.map((pose) => pose ?? identityPose());
  const frames = walk.moments.flatMap(({ time, sweeps }, index) => {
    const views = solved[index].filter(({ station }) => placed[station]);
    if (views.length === 0) return [];
    const moment = { time, sweeps: sweeps.filter(({ station }) => placed[station]) };
    return { moment, block: new PoseBlock(placeRig(views, poses), [0, 0, 0, 0, 0, 0]), roughness: 1 };
  });
  const stations = poses.map((pose) => new PoseBlock(pose));
  for (const station of kept ? stations : [stations[root]]) station.hold();
  const diodes = diodePositions(walk.rig).map((position) => new Block(position));
  const all = [...placed.keys()];
  const viewCount = (station: number): number => solved.flat().filter((view) => view.station === station).length;
  return {
    model: new SceneModel(optics.slots, stations, diodes, frames),
    linked: all.filter((station) => placed[station]),
    apart: all.filter((station) => !placed[station] && viewCount(station) >= FEWEST_MOMENTS),
  };
}
