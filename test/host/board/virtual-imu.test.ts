import { expect, it } from 'vitest';
import { planFirmware } from '../../../host/board/flash/plan.js';
import { median } from '../../../host/math/statistics.js';
import { track } from '../../../host/track/track.js';
import { pharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();

it("records a virtual board's samples, which track then uses unless they are refused", async () => {
  const file = scratch('imu.mcap');
  await pharos(['record', '--port', 'sim:imu', '--seconds', '4', '--out', file]);
  const inertial = async (options) => {
    const poses = [];
    for await (const pose of track(file, options)) if (pose.flags.includes('inertial')) poses.push(pose);
    return poses;
  };
  const poses = await inertial();
  expect(poses.length).toBeGreaterThan(50);
  expect(median(poses.map(({ sigma }) => sigma))).toBeLessThan(0.02);
  expect(await inertial({ imu: false })).toEqual([]);
});

it.each([
  [{ pins: ['A0', 'B3', 'A2', 'A3'] }, /IMU needs B3/],
  [{ engine: 'js' }, /too slow for an IMU/],
  [{ imu: 'mpu6050' }, /no IMU called "mpu6050"/],
])('refuses to flash an IMU with %j', (options, message) => {
  expect(() => planFirmware({ imu: 'lsm6ds3', ...options })).toThrow(message);
});
