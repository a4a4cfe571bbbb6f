import { describe, expect, it } from 'vitest';
import { parseRig, rigText } from '../../../host/formats/rig-file.js';
import { rotate } from '../../../host/math/quaternion.js';
import { median } from '../../../host/math/statistics.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { secondsOf } from '../../../host/model/core.js';
import { simulateRigImu } from '../../../host/simulate/imu/rig-imu.js';
import { makeScene, pulsesCsv } from '../../../host/simulate/lighthouse/index.js';
import { openRecording } from '../../../host/track/recording.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();

async function played(source, options) {
  const [times, samples, warnings] = [[], [], []];
  const recording = await openRecording(source, { ...options, warn: (text) => warnings.push(text) });
  await recording.play({
    onSweep: ({ time }) => times.push(secondsOf(time)),
    onImu({ time, gyro, acceleration }) {
      times.push(secondsOf(time));
      samples.push({ gyro: [...gyro], acceleration: [...acceleration] });
    },
  });
  const inOrder = times.every((t, at) => at === 0 || t >= times[at - 1]);
  return { inOrder, samples, warnings, rig: recording.rig };
}

describe('an IMU file', () => {
  const scene = makeScene({ motion: 'waved' });
  const light = () => scratch('pulses.csv', [...pulsesCsv(scene, { seconds: 2 })].join(''));
  const imu = simulateRigImu(scene, 2, { imuHz: 100 });

  it('is merged with the sweeps by time, whatever the order of its rows, and without its gaps', async () => {
    const reversed = (columns) => columns.map((column) => column.slice().reverse());
    const log = { t: imu.t.slice().reverse(), gyro: reversed(imu.gyro), acceleration: reversed(imu.acceleration) };
    log.gyro[1][7] = Number.NaN;
    const { inOrder, samples, warnings } = await played(light(), { imu: log });
    expect([inOrder, samples.length, warnings]).toEqual([true, imu.t.length - 1, []]);
  });

  it('is said to be on another clock', async () => {
    const { warnings } = await played(light(), { imu: { ...imu, t: imu.t.map((t) => t + 1000) } });
    expect(warnings.join()).toMatch(/samples run from 1000.0 to 1002.0 s/);
  });
});

describe.skipIf(lacksData())("libsurvive's samples", () => {
  it("come in order of time, and feel 1 g once the device's bias is taken off", async () => {
    const { inOrder, samples, rig } = await played(dataPath('libsurvive-v2/lh2_test_cal.rec'));
    expect(inOrder).toBe(true);
    expect(samples.length).toBeGreaterThan(3900);
    expect(median(samples.map(({ acceleration }) => Math.hypot(...acceleration)))).toBeCloseTo(9.81, 1);
    expect(rotate(rig.imu.orientation, [1, 0, 0])[1]).toBeCloseTo(-0.7645, 3);
  });

  it('can be refused', async () => {
    expect((await played(dataPath('libsurvive-v2/lh2_test_cal.rec'), { imu: false })).samples).toEqual([]);
  });
});

describe('a rig file', () => {
  const imu = { position: [0.01, 0, -0.02], orientation: [0, 1, 0, 0], lag: 0.004, gyroScale: 1.02 };
  const rig = { ...BUILT_IN_RIGS.vrduino, imu, body: [0, 0, 0.1, 1, 0, 0, 0], upright: true };

  it('keeps imu, body and upright', () => {
    expect(parseRig('rig.json', rigText(rig))).toEqual(rig);
  });

  it.each([
    [{ lag: 8 }, /lag of 8 s/],
    [{ position: [0, 0, 15] }, /15.0 m from/],
    [{ orientation: [0, 0, 0, 0] }, /no rotation/],
    [{ gyroScale: 0 }, /gyroScale of 0/],
  ])('is refused with an imu of %j', (fault, message) => {
    expect(() => parseRig('rig.json', rigText({ ...rig, imu: { ...imu, ...fault } }))).toThrow(message);
  });
});
