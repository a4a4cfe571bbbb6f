import { describe, expect, test } from 'vitest';
import { Random } from '../../../host/math/random.js';
import { quantile } from '../../../host/math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../../host/math/units.js';
import { add } from '../../../host/math/vector.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { pharos } from '../../support/cli.js';
import { lacksData } from '../../support/needs.js';
import { errorMillimetres, measure } from '../measures.js';
import { serve } from '../serve.js';
import { forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';
import { differences, imuTrial, playRealLog, RATE_ERROR } from './trials.js';

describe.skipIf(lacksPico())('an IMU on the real interpreter', () => {
  test('gives 240 poses a second, carries them through the dark, and is set up again after losing its power', () => {
    const scene = { ...makeScene({ stationCount: 2, motion: 'waved' }), hidden: (t) => t > 2.6 && t < 2.85 };
    const trial = forThisTest(imuTrial(scene)).run(2);
    const { poses, rate } = measure(trial, 1);
    const inertial = poses.filter(({ pose }) => pose.flags.includes('inertial'));
    expect(rate).toBeGreaterThanOrEqual(240);
    expect(inertial.length).toBeGreaterThan(40);
    expect(errorMillimetres(trial, inertial)).toBeLessThan(5);
    expect(trial.said('status').at(-1).status.imu.hertz / 416).toBeCloseTo(1 + RATE_ERROR, 2.5);

    trial.imu.setPower(false);
    expect(errorMillimetres(trial, measure(trial, 0.4).poses)).toBeLessThan(5);
    trial.imu.setPower(true);
    expect(measure(trial.run(0.8), 0.3).rate).toBeGreaterThanOrEqual(235);
  });

  test.skipIf(lacksData())("a real flight's light and IMU give the poses of `track`", async () => {
    const { trial, fromSent } = await playRealLog('lh2_flight', 30, 4);
    forThisTest(trial);
    const { metres, radians } = differences(trial, fromSent, 2);
    expect(trial.said('status').at(-1).status.imu.fusedSweeps).toBeGreaterThan(200);
    expect(metres.length).toBeGreaterThan(200);
    expect(quantile(metres, 0.99)).toBeLessThan(0.5 * MILLIMETRE);
    expect(quantile(radians, 0.99)).toBeLessThan(0.3 * DEGREE);
  });

  test.each([
    ['passes', undefined, /ok +imu: the LSM6DS3TR-C gives 41\d\.\d samples/],
    [
      'names the wiring when two wires are swapped',
      { spc: 'B3', sdo: 'B5', sdi: 'B4', cs: 'B1' },
      /FAILED imu: .*DO to B4/,
    ],
  ])('the self-test %s', async (_, pins, said) => {
    const trial = forThisTest(new Trial({ firmware: { imu: 'lsm6ds3' }, imu: { pins } }));
    const noise = new Random(1);
    trial.imu.feel = () => ({
      gyro: noise.normalVector(0.002),
      acceleration: add([0, 0, 9.8], noise.normalVector(0.02)),
    });
    trial.wire('A8').join(trial.wire('A1'));
    const server = await serve(trial.startUp());
    const { status, stdout } = await pharos(['doctor', '--port', server.port, '--self-test']).finally(server.close);
    expect([status, stdout]).toEqual([pins ? 1 : 0, expect.stringMatching(said)]);
  });
});
