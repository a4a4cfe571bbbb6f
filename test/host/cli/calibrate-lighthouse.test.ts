import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { readRig } from '../../../host/formats/rig-file.js';
import { readStations } from '../../../host/formats/stations-file.js';
import { positionOf } from '../../../host/math/pose.js';
import { distance } from '../../../host/math/vector.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { pharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';
import { diodeErrors, roughened } from '../../support/simulated-walk.js';

const scratch = useScratch();
const simulate = (folder, ...options) =>
  pharos(['simulate', 'lighthouse', '--out', scratch(folder), '--station-count', '2', ...options]);
const baselineOf = (stations) => distance(...stations.map(({ worldFromStation }) => positionOf(worldFromStation)));

beforeAll(async () => {
  expect(await simulate('walk', '--motion', 'walk', '--seconds', '7')).toMatchObject({ status: 0 });
});

it('calibrates simulated stations from nothing', async () => {
  const [out, report] = [scratch('room.yaml'), scratch('room.html')];
  const run = await pharos([
    'calibrate',
    'stations',
    scratch('walk/pulses.csv'),
    '--out',
    out,
    '--report',
    report,
    '--json',
  ]);
  expect(run).toMatchObject({ status: 0, stderr: '' });
  const [found, truth] = [await readStations(out), await readStations(scratch('walk/stations.yaml'))];
  expect(baselineOf(found)).toBeCloseTo(baselineOf(truth), 2);
  expect(JSON.parse(run.stdout).baseline).toBeCloseTo(baselineOf(found), 6);
  expect(found.map(({ id, calibration }) => [id, calibration])).toEqual(
    truth.map(({ id, calibration }) => [id, calibration]),
  );
  expect(readFileSync(report, 'utf8')).toMatch(new RegExp(`${truth[1].id}.*<svg`, 's'));
});

it('calibrates a rig, to standard output', async () => {
  const rough = scratch('rough.json', JSON.stringify(roughened(BUILT_IN_RIGS.vrduino, 0.001, 1)));
  const files = ['--rig', rough, '--stations', scratch('walk/stations.yaml'), '--report', scratch('rig.html')];
  const run = await pharos(['calibrate', 'rig', scratch('walk/pulses.csv'), ...files]);
  expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining('Diode 3') });
  const errors = diodeErrors(await readRig(scratch('found.json', run.stdout)), BUILT_IN_RIGS.vrduino);
  expect(Math.max(...errors)).toBeLessThan(2e-4);
  expect(readFileSync(scratch('rig.html'), 'utf8')).toContain('<svg');
});

it('refuses a still deck, and leaves the old file', async () => {
  await simulate('still', '--lighthouse', '2', '--motion', 'still', '--seconds', '2');
  const file = scratch('still/stations.yaml');
  const before = readFileSync(file, 'utf8');
  const run = await pharos(['calibrate', 'stations', scratch('still/deck.bin'), '--stations', file, '--out', file]);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('motion is too poor') });
  expect(readFileSync(file, 'utf8')).toBe(before);
});

it('refuses three version 1 stations', async () => {
  expect(await simulate('three', '--station-count', '3')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('1 to 2'),
  });
});
