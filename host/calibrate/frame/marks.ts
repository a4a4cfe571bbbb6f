// The marks that a rig was rested on, from its path.
import { InputError, NoAnswerError } from '../../errors.js';
import { compose, identityPose, positionOf, rotationOf } from '../../math/pose.js';
import { rotate } from '../../math/quaternion.js';
import { centroid, distance, unit, type Vector } from '../../math/vector.js';
import type { RigDescription, StationDescription, TrackedPose } from '../../model/tracking.js';
import type { TrackedPath } from '../lighthouse/path.js';
import { type Mark, markOf, RestFinder } from './rests.js';

export interface Marks {
  /** The origin, a point along x, and then more of the floor. */
  marks: Mark[];
  rig: RigDescription;
  /** Their frame is that of the marks. */
  stations: StationDescription[];
  /** In the light, but with no place in that frame. */
  unplaced: StationDescription[];
  /** The way up, as well as it is known without the marks, and what told it. */
  up: Vector;
  upFrom: 'tilt' | 'file' | 'station';
}

/** A rig that is put down again this near was only being set straight. */
const NUDGE = 0.05;
/** A mark in motion is the mean of the poses this near to its time: one round of two version 1 stations. */
const HALF_INSTANT = 0.017;

/** The pose that is reported: that of the rig's `body`, if it has one. */
export const ofBody = (tracked: TrackedPose, { body }: RigDescription): TrackedPose =>
  body ? { ...tracked, pose: compose(tracked.pose, body) } : tracked;

export const stationPositions = (stations: readonly StationDescription[]): Vector[] =>
  stations.flatMap(({ worldFromStation }) => (worldFromStation ? [positionOf(worldFromStation)] : []));

function markAt(time: number, rests: Mark[], poses: TrackedPose[]): Mark {
  const rest = rests.find(({ start, end }) => start <= time && time <= end);
  if (rest) return rest;
  const near = poses.filter(({ t }) => Math.abs(t - time) <= HALF_INSTANT);
  if (near.length > 0) return markOf(near);
  const span = `${poses[0].t.toFixed(1)} to ${poses[poses.length - 1].t.toFixed(1)} s`;
  throw new InputError(
    `there is no pose at ${time.toFixed(2)} s. The recording's poses run from ${span}, perhaps with gaps: check --at.`,
  );
}

function upOf(stations: StationDescription[], placed: boolean): Pick<Marks, 'up' | 'upFrom'> {
  const tilts = stations.flatMap(({ up, worldFromStation }) =>
    up && worldFromStation ? [rotate(rotationOf(worldFromStation), unit(up))] : [],
  );
  if (tilts.length > 0) return { up: unit(centroid(tilts)), upFrom: 'tilt' };
  return placed ? { up: [0, 0, 1], upFrom: 'file' } : { up: [0, 1, 0], upFrom: 'station' };
}

/** `at` has the marks' times on the recording's clock. Left out, each rest is a mark. */
export function findMarks({ poses, rig, known, seen, world }: TrackedPath, at?: readonly number[]): Marks {
  const stations = world ? [{ ...world, worldFromStation: identityPose() }] : known;
  const reported = poses.map((pose) => ofBody(pose, rig));
  const finder = new RestFinder(stationPositions(stations));
  for (const pose of reported) finder.add(pose);
  const rests = finder.all;
  const marks =
    at?.map((time) => markAt(time, rests, reported)) ??
    rests.filter(({ position }, i) => i + 1 === rests.length || distance(position, rests[i + 1].position) > NUDGE);
  if (marks.length === 0)
    throw new NoAnswerError(
      'the rig never came to rest. Put it down for 3 s on the origin, then on a point along x, then on the floor ' +
        'well to one side, each time with its diodes in sight of the stations.',
    );
  const unplaced = seen.filter((station) => station.id && station.id !== world?.id && !station.worldFromStation);
  return { marks, rig, stations, unplaced, ...upOf(world ? stations : seen, !world) };
}
