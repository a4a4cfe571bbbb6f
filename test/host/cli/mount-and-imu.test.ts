import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readPoseStream } from '../../../host/formats/pose-stream.js';
import { positionOf, rotationOf } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { distance } from '../../../host/math/vector.js';
import { pharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();
const text = (name) => readFileSync(scratch(name), 'utf8');

it('simulates a mount, calibrates it from streams, and composes a track with the saved result', async () => {
  await pharos(['simulate', 'mount', '--seconds', '10', '--outliers', '0.05', '--out', scratch('mount')]);
  const truth = JSON.parse(text('mount/truth.json'));
  const streams = ['--head', scratch('mount/head.csv'), '--sensor', scratch('mount/sensor.csv')];
  const outputs = ['--out', scratch('mount.json'), '--report', scratch('mount.html'), '--json'];
  const summary = JSON.parse((await pharos(['calibrate', 'mount', ...streams, ...outputs])).stdout);
  expect(distance(positionOf(summary.headFromSource), positionOf(truth.headFromSource))).toBeLessThan(0.002);
  expect(summary.timeOffset).toBeCloseTo(truth.timeOffset, 3);
  expect(text('mount.html')).toMatch(/Translation residual.*Convergence.*Outliers/s);

  await pharos([
    'calibrate',
    'mount',
    scratch('mount/pairs.csv'),
    '--mount',
    scratch('mount.json'),
    '--out',
    scratch('track.csv'),
  ]);
  const track = await readPoseStream(scratch('track.csv'));
  const strays = [...track.keys()].filter(
    (i) => distance(positionOf(track[i].pose), positionOf(truth.worldFromSensor)) > 0.02,
  );
  expect([track.length, strays]).toEqual([50, truth.outliers]);
});

it('exits with 1 and keeps the old output when the motion is missing, and with 2 for half the streams', async () => {
  const header = ['R_', 'T_'].flatMap((prefix) => ['x', 'y', 'z', 'qw', 'qx', 'qy', 'qz'].map((name) => prefix + name));
  const input = `${header}\n${'0,0,1,1,0,0,0,1,0,0,1,0,0,0\n'.repeat(10)}`;
  const still = await pharos(['calibrate', 'mount', '-', '--out', scratch('old.csv', 'old')], { input });
  expect([still.status, still.stdout, text('old.csv')]).toEqual([1, '', 'old']);
  expect(still.stderr).toMatch(/identical.*Rotate/);
  expect((await pharos(['calibrate', 'mount', '--head', 'head.csv'])).status).toBe(2);
});

it('simulates a head-mounted camera and a raw IMU, aligns them, and writes the corrected orientation', async () => {
  await pharos([
    'simulate',
    'imu',
    '--seconds',
    '20',
    '--imu-hz',
    '100',
    '--head-mounted',
    '--raw',
    '--out',
    scratch('imu'),
  ]);
  const inputs = ['imu', 'optical', 'head'].flatMap((name) => [`--${name}`, scratch(`imu/${name}.csv`)]);
  const outputs = ['--out', scratch('turns.csv'), '--report', scratch('imu.html'), '--json'];
  const summary = JSON.parse((await pharos(['calibrate', 'imu', ...inputs, ...outputs])).stdout);
  const truth = JSON.parse(text('imu/truth.json'));
  expect(angleBetween(summary.opticalFromImu, truth.opticalFromImu)).toBeLessThan(0.015);
  expect(summary.timeOffset).toBeCloseTo(truth.timeOffset, 2);
  const [t, ...orientation] = text('turns.csv').trim().split('\n').at(-1).split(',').map(Number);
  const last = (await readPoseStream(scratch('imu/truth.csv'))).at(-1);
  expect(t).toBe(last.t);
  expect(angleBetween(orientation, rotationOf(last.pose))).toBeLessThan(0.015);
  expect(text('imu.html')).toMatch(/Convergence.*Residual.*Scale matrix/s);
});
