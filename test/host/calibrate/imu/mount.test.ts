import { describe, expect, it } from 'vitest';
import { readWalk } from '../../../../host/calibrate/read-walk.js';
import { calibrateImuMount, fitImuMount } from '../../../../host/calibrate/rig/imu-mount.js';
import { angleBetween } from '../../../../host/math/quaternion.js';
import { DEGREE } from '../../../../host/math/units.js';
import { distance } from '../../../../host/math/vector.js';
import { BUILT_IN_RIGS } from '../../../../host/model/built-in-rigs.js';
import { simulateRigImu } from '../../../../host/simulate/imu/rig-imu.js';
import { dataPath, lacksData } from '../../../support/needs.js';
import { hurried, walkOf } from '../../../support/simulated-walk.js';
import { IMU_MISTAKES, mountedScene, sigmasOff } from './mounted.js';

const rig = BUILT_IN_RIGS.vrduino;

it('finds how an IMU is mounted', () => {
  const scene = hurried(mountedScene(1), 2);
  const walk = walkOf(scene, 8, { rig });
  const log = simulateRigImu(scene, 8, { imuHz: 200 });
  const { mount, estimate, verdict } = calibrateImuMount({ ...walk, imu: { log, excerpt: walk, given: true } });
  const truth = scene.rig.imu;
  expect(verdict).toBe('good');
  expect(angleBetween(mount.orientation, truth.orientation)).toBeLessThan(0.3 * DEGREE);
  expect(distance(mount.position, truth.position)).toBeLessThan(0.005);
  expect(mount.lag).toBeCloseTo(truth.lag, 3);
  expect(estimate.gyroScale).toBeCloseTo(truth.gyroScale, 2);
  expect(Math.max(...Object.values(sigmasOff(estimate, truth)))).toBeLessThan(4);
});

describe('samples that do not fit', () => {
  const fit = (scene, change, given = true) => {
    const path = Array.from({ length: 150 }, (_, i) => ({
      t: i / 12,
      pose: scene.motion(i / 12),
      blur: 0,
      stations: 2,
    }));
    return fitImuMount(
      { log: change(simulateRigImu(scene, 13, { imuHz: 100 })), given, excerpt: { moments: path } },
      rig,
      path,
    );
  };
  const scene = hurried(mountedScene(2), 2);

  it.each(Object.entries(IMU_MISTAKES))('fail for %s, by its name', (_, [change, message]) => {
    expect(fit(scene, change)).toEqual({
      reasons: [{ code: 'imu', verdict: 'failed', message: expect.stringMatching(message) }],
    });
  });

  it("only raise a doubt when they are the recording's own", () => {
    expect(fit(scene, IMU_MISTAKES['degrees a second'][0], false).reasons[0].verdict).toBe('doubtful');
  });

  it('leave the IMU as it was when the rig does not turn', () => {
    const { mount, reasons } = fit(mountedScene(2, { motion: 'still' }), (log) => log);
    expect([mount, reasons[0].message]).toEqual([undefined, expect.stringMatching(/hardly turns/)]);
  });
});

it.skipIf(lacksData())("finds a real tracker's IMU where its factory says, though it saturates", async () => {
  const walk = await readWalk(dataPath('libsurvive-v2/tracker-bad-tracking.rec.gz'));
  const { estimate } = calibrateImuMount(walk);
  expect(angleBetween(estimate.orientation, walk.rig.imu.orientation)).toBeLessThan(3 * DEGREE);
  expect(distance(estimate.position, walk.rig.imu.position)).toBeLessThan(0.02);
  expect(Math.abs(estimate.gyroScale - 1)).toBeLessThan(0.02);
});
