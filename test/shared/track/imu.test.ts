import { describe, expect, it } from 'vitest';
import { inputFrom } from '../../../host/formats/io/input.js';
import { fromRotationVector } from '../../../host/math/quaternion.js';
import { mean, median, rms } from '../../../host/math/statistics.js';
import { trackedPose } from '../../../host/model/core.js';
import { simulateRigImu } from '../../../host/simulate/imu/rig-imu.js';
import { makeScene, pulsesCsv } from '../../../host/simulate/lighthouse/index.js';
import { openRecording } from '../../../host/track/recording.js';
import { makeSolver } from '../../../host/track/track.js';
import { IMU_AXES, IMU_MISFIT, IMU_SILENT, IMU_STUCK, IMU_UNITS } from '../../../shared/track/imu/faults.js';
import { leanOf, openLog } from '../../support/inertial.js';
import { lacksData } from '../../support/needs.js';
import { apart, between, column, largest, quiet, stepsOf, unflagged } from '../../support/tracking.js';

const SECONDS = 9;
const MOUNT = { position: [0.01, -0.02, 0.005], orientation: fromRotationVector([0.3, -1, 2]), lag: 0.004 };
const plain = makeScene({ motion: 'waved', stationCount: 2, seed: 2 });
const scene = { ...plain, rig: { ...plain.rig, imu: MOUNT } };

/** `spoil` gets the IMU's log, and returns the one that the tracker is given. */
async function fuse({ hidden, spoil = (log) => log, imuLag } = {}) {
  const light = Buffer.from([...pulsesCsv({ ...scene, hidden }, { seconds: SECONDS })].join(''));
  const imu = spoil(simulateRigImu(scene, SECONDS, { imuLag }));
  const recording = await openRecording(inputFrom('scene', [light]), { rig: scene.rig, stations: scene.stations, imu });
  const fixes = [];
  const tracker = makeSolver(recording, 'tracked', { onFix: (fix) => fixes.push(trackedPose(fix)) });
  await recording.play(tracker);
  const poses = fixes.map((pose) => ({ ...pose, ...apart(pose.pose, scene.motion(pose.t)) }));
  return { poses, monitor: tracker.imuMonitor };
}

const scaled = (axes, factor) => axes.map((axis) => Array.from(axis, (value) => value * factor));

describe('a sound IMU', () => {
  it('gives 240 poses a second, in order, as exact as the light', async () => {
    const { poses: all, monitor } = await fuse();
    const poses = between(all, 3, 8);
    expect(poses.length).toBeGreaterThan(5 * 240);
    expect(stepsOf(all).filter(({ seconds }) => seconds <= 0)).toEqual([]);
    expect(quiet(poses)).toEqual(poses);
    expect(rms(column(poses, 'mm'))).toBeLessThan(1);
    expect(rms(column(poses, 'degrees'))).toBeLessThan(0.5);
    expect([...monitor.counts].filter(Boolean)).toEqual([]);
  });

  it('carries the pose through the dark with a growing sigma, which announces the step back', async () => {
    const { poses } = await fuse({ hidden: (t) => t > 5 && t < 6 });
    const dark = between(poses, 5.06, 6);
    expect(dark.length).toBeGreaterThan(200);
    expect(dark.filter(({ flags, hits }) => !flags.includes('inertial') || hits > 0)).toEqual([]);
    expect(dark.at(-1).sigma).toBeGreaterThan(3 * dark[0].sigma);
    expect(between(poses, 4, 8).filter(({ mm, sigma }) => mm > 3000 * sigma)).toEqual([]);
    expect(largest(stepsOf(between(poses, 5.9, 6.3)), 'mm')).toBeLessThan(3000 * dark.at(-1).sigma);
    expect(largest(between(poses, 6.2, 8), 'mm')).toBeLessThan(4);
  });

  it('stops within 2 s or 100 mm of the dark, and comes back', async () => {
    const { poses } = await fuse({ hidden: (t) => t > 4 && t < 7 });
    expect(largest(between(poses, 4, 7), 'sigma')).toBeLessThanOrEqual(0.1);
    expect(between(poses, 6.02, 7)).toEqual([]);
    expect(quiet(between(poses, 7, 7.5)).length).toBeGreaterThan(50);
    expect(largest(quiet(between(poses, 7, 9)), 'mm')).toBeLessThan(20);
  });

  it('keeps the lock on one diode', async () => {
    const poses = between((await fuse({ hidden: (t, sensor) => t > 4 && sensor > 0 })).poses, 4, 8.9);
    expect(largest(stepsOf(poses), 'seconds')).toBeLessThan(0.02);
    expect(rms(column(poses, 'mm'))).toBeLessThan(3);
  });

  it('learns a few milliseconds of lag', async () => {
    const { poses } = await fuse({ imuLag: 0.012 });
    expect(rms(column(between(poses, 6, 9), 'mm'))).toBeLessThan(1.5);
  });
});

describe('a faulty IMU is named, and the light goes on alone', () => {
  const from = (log) => log.t.findIndex((t) => t > 4);
  const frozen = (axes, at) => axes.map((axis) => Array.from(axis, (_, row) => axis[Math.min(row, at)]));
  it.each([
    ['silent', IMU_SILENT, (log) => ({ ...log, t: log.t.slice(0, from(log)) })],
    [
      'stuck',
      IMU_STUCK,
      (log) => ({ ...log, gyro: frozen(log.gyro, from(log)), acceleration: frozen(log.acceleration, from(log)) }),
    ],
    ['in g', IMU_UNITS, (log) => ({ ...log, acceleration: scaled(log.acceleration, 1 / 9.81) })],
    ['upside down', IMU_AXES, (log) => ({ ...log, acceleration: scaled(log.acceleration, -1) })],
    ['turning backwards', [IMU_MISFIT, IMU_AXES], (log) => ({ ...log, gyro: scaled(log.gyro, -1) })],
    ['in degrees', [IMU_MISFIT, IMU_AXES, IMU_UNITS], (log) => ({ ...log, gyro: scaled(log.gyro, 57.3) })],
    ['0.2 s late', [IMU_MISFIT, IMU_AXES], (log) => ({ ...log, t: log.t.map((t) => t + 0.2) })],
  ])('%s', async (_, faults, spoil) => {
    const { poses, monitor } = await fuse({ spoil });
    expect([faults].flat().some((fault) => monitor.counts[fault] > 0)).toBe(true);
    expect(quiet(between(poses, 4, 9)).length).toBeGreaterThan(350);
    expect(largest(quiet(poses), 'mm')).toBeLessThan(30);
    expect(largest(quiet(poses), 'degrees')).toBeLessThan(15);
  });
});

describe.skipIf(lacksData())('a real flight', () => {
  it('is bridged in the dark, held on one diode, and set upright under one station', async () => {
    const log = await openLog('lh1_flight');
    const whole = await log.track({ imu: true });
    expect(log.timeWithPose(whole)).toBeGreaterThan(0.9);
    expect(mean(column(log.score(whole), 'scaledMm'))).toBeLessThan(3.5);
    expect(median(column(await log.endsOfGaps(0.5), 'scaledMm'))).toBeLessThan(10);

    const oneDiode = await log.track({ imu: true, keep: (t, diode) => t < 5 || diode === 0 });
    expect(log.timeWithPose(oneDiode)).toBeGreaterThan(0.85);
    expect(mean(column(log.score(oneDiode), 'scaledMm'))).toBeLessThan(4.5);

    const alone = await log.track({ imu: true, keep: (_t, _diode, station) => station === 0 });
    expect(unflagged(alone).length / alone.length).toBeGreaterThan(0.9);
    expect(unflagged(alone).filter((pose) => leanOf(pose) > 50)).toEqual([]);
  });
});
