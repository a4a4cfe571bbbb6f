import { describe, expect, it } from 'vitest';
import { diagnoseRecording } from '../../../host/doctor/recording-doctor.js';
import { scaledColumns } from '../../../host/model/imu.js';
import { simulateRigImu } from '../../../host/simulate/imu/rig-imu.js';
import { makeScene, pulsesCsv } from '../../../host/simulate/lighthouse/index.js';
import { useScratch } from '../../support/scratch.js';
import { hurried } from '../../support/simulated-walk.js';

const scratch = useScratch();
const SECONDS = 4;
const scene = hurried(makeScene({ stationCount: 2, motion: 'waved' }), 2);
const imuOf = (mount) => {
  const imu = { position: [0, 0, 0], orientation: [1, 0, 0, 0], lag: 0, ...mount };
  return simulateRigImu({ ...scene, rig: { ...scene.rig, imu } }, SECONDS, { imuHz: 200 });
};
const sound = imuOf();
const frozen = (columns) => columns.map((column) => column.map((value, row) => (row > 200 ? column[200] : value)));

describe('the doctor', () => {
  it.each([
    ['nothing in a sound IMU', sound, /^$/],
    ['a silent one', { ...sound, t: sound.t.map((t) => (t > 2.5 ? Number.NaN : t)) }, /^imu-silent/],
    ['a stuck one', { ...sound, gyro: frozen(sound.gyro), acceleration: frozen(sound.acceleration) }, /^imu-stuck/],
    ['multiples of g', { ...sound, acceleration: scaledColumns(sound.acceleration, 0.102) }, /multiples of g/],
    ['degrees a second', { ...sound, gyro: scaledColumns(sound.gyro, 57.3) }, /degrees a second/],
    ['wrong axes', imuOf({ orientation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] }), /^imu-axes .*turned by 90 degrees/],
    ['a wrong lag', imuOf({ lag: 0.08 }), /^imu-lag .*by 80 ms/],
  ])('names %s', async (_, imu, said) => {
    const light = scratch('pulses.csv', [...pulsesCsv(scene, { seconds: SECONDS })].join(''));
    const { problems } = await diagnoseRecording(light, { imu, stations: scene.stations });
    expect(problems.map(({ code, message }) => `${code} ${message}`).join('\n')).toMatch(said);
  });
});
