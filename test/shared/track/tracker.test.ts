import { describe, expect, it } from 'vitest';
import { inputFrom } from '../../../host/formats/io/input.js';
import { compose, makePose, positionOf, rotationOf } from '../../../host/math/pose.js';
import { conjugate, fromRotationVector } from '../../../host/math/quaternion.js';
import { rms } from '../../../host/math/statistics.js';
import { makeScene, simulatePulses } from '../../../host/simulate/lighthouse/index.js';
import {
  apart,
  between,
  column,
  largest,
  posesOf,
  stepsOf,
  trackScene,
  unflagged,
  withReflections,
} from '../../support/tracking.js';

const waved = (options) => makeScene({ motion: 'waved', ...options });
const flagged = (poses, flag) => poses.filter(({ flags }) => flags.includes(flag));

describe.each([1, 2, 3])('one station at 1.3 m, seed %d', (seed) => {
  it('holds a still board to 0.5 mm', async () => {
    const poses = await trackScene(makeScene({ seed }), 8);
    expect(poses.length).toBeGreaterThan(950);
    expect(rms(column(poses, 'mm'))).toBeLessThan(0.5);
  });

  it('follows a waved board to 1.3 mm and 0.25 degrees', async () => {
    const poses = await trackScene(waved({ seed }), 8);
    expect(poses.length).toBeGreaterThan(950);
    expect(rms(column(poses, 'mm'))).toBeLessThan(1.3);
    expect(rms(column(poses, 'degrees'))).toBeLessThan(0.25);
  });

  it.each([-0.02, -0.008, 0.008, 0.02])(
    'stays within 2 mm with false hits %d rad from the true ones',
    async (offset) => {
      const poses = await trackScene(withReflections(waved({ seed }), offset), 4);
      expect(poses.length).toBeGreaterThan(420);
      expect(rms(column(poses, 'mm'))).toBeLessThan(2);
    },
  );
});

it('makes no unflagged flip in 10 minutes of random motion from 0.5 to 4 m', async () => {
  const poses = unflagged(await trackScene(makeScene({ motion: 'random' }), 600));
  expect(poses.length).toBeGreaterThan(0.6 * 600 * 120);
  expect(largest(poses, 'degrees')).toBeLessThan(10);
});

it('does not lag when a resting board is snatched away', async () => {
  const motion = (t) => makePose([1.5 * Math.max(t - 4, 0) ** 2, 0, -1.3], fromRotationVector([0.5, 0.3, 0]));
  const poses = between(await trackScene(makeScene({ motion }), 4.3), 4, 4.3);
  expect(poses).toHaveLength(35);
  expect(largest(poses, 'mm')).toBeLessThan(4);
});

it('rejects a false hit that lasts while the true one is hidden', async () => {
  // A fifth diode, 10 mm from the second, stands in for the reflection.
  const scene = waved();
  const ghost = { ...scene.rig.sensors[1], position: [0.052, 0.035, 0] };
  const hidden = (t, sensor) => sensor === (t < 4 ? 4 : 1);
  const pulses = [
    ...simulatePulses({ ...scene, rig: { sensors: [...scene.rig.sensors, ghost] }, hidden }, { seconds: 7 }),
  ];
  const rows = pulses.map(({ timestamp, sensor, length }) => `${timestamp},${sensor === 4 ? 1 : sensor},${length}\n`);
  const light = inputFrom('ghost', [Buffer.from(`timestamp,sensor,length\n${rows.join('')}`)]);
  const poses = between(await posesOf(light, { rig: scene.rig }), 4.1, 7);
  expect(poses.length).toBeGreaterThan(340);
  expect(rms(poses.map(({ t, pose }) => apart(pose, scene.motion(t)).mm))).toBeLessThan(2);
});

describe('occlusion', () => {
  it('goes on with three diodes', async () => {
    const poses = between(await trackScene({ ...waved(), hidden: (t, sensor) => t > 4 && sensor === 1 }, 8), 4.1, 8);
    expect(poses.length).toBeGreaterThan(460);
    expect(largest(poses, 'hits')).toBe(6);
    expect(rms(column(poses, 'mm'))).toBeLessThan(2);
  });

  it('flags a lock on three diodes as ambiguous, until the fourth is seen', async () => {
    const poses = await trackScene({ ...waved(), hidden: (t, sensor) => t < 4 && sensor === 2 }, 5);
    expect(between(poses, 0, 4).length).toBeGreaterThan(460);
    expect(unflagged(between(poses, 0, 4))).toEqual([]);
    expect(flagged(between(poses, 4.3, 5), 'ambiguous')).toEqual([]);
    expect(largest(between(poses, 4.1, 5), 'degrees')).toBeLessThan(1);
  });

  it.each([
    ['all diodes', 4],
    ['two diodes', 2],
  ])('stops within 0.15 s of losing %s, and relocks within 0.1 s with no offset', async (_, count) => {
    const poses = await trackScene({ ...waved(), hidden: (t, sensor) => t > 4 && t < 5 && sensor < count }, 6);
    expect(between(poses, 4.15, 5)).toEqual([]);
    expect(between(poses, 5, 5.1).length).toBeGreaterThan(0);
    expect(largest(between(poses, 4, 6), 'mm')).toBeLessThan(6);
    expect(rms(column(between(poses, 5, 5.5), 'mm'))).toBeLessThan(1.5);
  });

  it('finds a board that was at rest and was moved in the dark', async () => {
    const motion = (t) => makePose(t < 4.2 ? [0, 0, -1.3] : [0.01, 0, -1.31], fromRotationVector([0.5, 0.3, 0]));
    const poses = between(await trackScene({ ...makeScene({ motion }), hidden: (t) => t > 4 && t < 4.4 }, 5), 4.4, 5);
    expect(poses[0].t).toBeLessThan(4.5);
    expect(largest(poses, 'mm')).toBeLessThan(4);
  });
});

describe('two stations', () => {
  const scene = waved({ stationCount: 2 });
  const withSecondAt = (worldFromStation) => ({
    stations: [scene.stations[0], { ...scene.stations[1], worldFromStation }],
  });
  const second = scene.stations[1].worldFromStation;

  it('goes on when either is removed for 2 s, in turn', async () => {
    const hidden = (t, _, station) => (station === 0 ? t > 5 && t < 7 : t > 8 && t < 10);
    const poses = between(await trackScene({ ...scene, hidden }, 12), 4, 12);
    expect(largest(stepsOf(poses), 'seconds')).toBeLessThan(0.03);
    expect(rms(column(poses, 'mm'))).toBeLessThan(4);
    expect(rms(column(between(poses, 10.1, 12), 'mm'))).toBeLessThan(1);
  });

  it('matches them by id, whatever their keys in the file', async () => {
    const stations = scene.stations.map((station) => ({ ...station, key: 1 - station.key }));
    expect(rms(column(await trackScene(scene, 5, { stations }), 'mm'))).toBeLessThan(1.5);
  });

  it('stays steady when the file is 10 mm out', async () => {
    const still = makeScene({ stationCount: 2 });
    const poses = await trackScene(still, 5, withSecondAt(compose([0, 0, 0.01, 1, 0, 0, 0], second)));
    expect(rms(column(stepsOf(poses), 'mm'))).toBeLessThan(0.15);
    expect(flagged(poses, 'conflict')).toEqual([]);
  });

  it('flags a conflict, and keeps to one of them, when a rotation is transposed in the file', async () => {
    const transposed = makePose(positionOf(second), conjugate(rotationOf(second)));
    const poses = await trackScene(makeScene({ stationCount: 2 }), 5, withSecondAt(transposed));
    expect(flagged(poses, 'conflict').length).toBeGreaterThan(580);
    expect(largest(stepsOf(poses), 'mm')).toBeLessThan(20);
  });

  it("gives a pose on every sweep in one station's frame when there is no file", async () => {
    const poses = await trackScene({ ...scene, motion: () => scene.motion(0) }, 5, {
      stations: undefined,
      station: scene.stations[0].id,
    });
    expect(poses.length).toBeGreaterThan(580);
    const inWorld = compose(scene.stations[0].worldFromStation, poses.at(-1).pose);
    expect(positionOf(inWorld)).toEqual(positionOf(scene.motion(0)).map((value) => expect.closeTo(value, 2)));
  });

  it('reuses no stale angle when one version 2 station vanishes for 100 ms during motion', async () => {
    const deck = waved({ version: 2, stationCount: 2, seed: 3 });
    const poses = await trackScene({ ...deck, hidden: (t, _, station) => station === 1 && t > 3 && t < 3.1 }, 4);
    expect(largest(between(poses, 3.05, 3.1), 'hits')).toBe(8);
    expect(largest(between(poses, 3, 3.1), 'mm')).toBeLessThan(10);
    expect(largest(between(poses, 3.2, 3.5), 'mm')).toBeLessThan(2);
  });

  it('has a far deck wait for a lost station rather than guess, and go on alone after 3 s', async () => {
    const deck = waved({ version: 2, stationCount: 2, seed: 3 });
    const poses = await trackScene({ ...deck, hidden: (t, _, station) => station === 1 && t > 2 }, 6);
    expect(between(poses, 2.2, 3).length).toBeLessThan(40);
    expect(between(poses, 5.2, 6).length).toBeGreaterThan(60);
  });
});
