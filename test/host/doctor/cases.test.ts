// Inputs on which the first release gave wrong advice, or none.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { diagnoseRecording } from '../../../host/doctor/recording-doctor.js';
import { interpolatePose } from '../../../host/math/pose.js';
import { apart, largest, posesOf } from '../../support/tracking.js';

const path = (name) => fileURLToPath(new URL(`../../cases/${name}`, import.meta.url));

async function tracked(file, options) {
  const warnings = [];
  return { poses: await posesOf(path(file), { ...options, warn: (text) => warnings.push(text) }), warnings };
}

const problemsOf = async (file, options) => (await diagnoseRecording(path(file), options)).problems;
const only = (code, words) => [{ code, message: expect.stringMatching(words) }];

describe('two placed stations', () => {
  it('measure a rig that is 5 % large in its file', async () => {
    const options = { rig: path('rig-5-percent/rig.json'), stations: path('rig-5-percent/stations.yaml') };
    const words = /rig file is 5\.0 % too large.*by 0\.952/;
    expect((await tracked('rig-5-percent/pulses.csv.gz', options)).warnings).toEqual([expect.stringMatching(words)]);
    expect(await problemsOf('rig-5-percent/pulses.csv.gz', options)).toEqual(only('rig-size', words));
  });

  it('name the one that has turned, and are quiet with the true file', async () => {
    const warningsWith = async (file) =>
      (await tracked('bumped-station/pulses.csv.gz', { stations: path(`bumped-station/${file}`) })).warnings;
    expect(await warningsWith('stations.yaml')).toEqual([
      expect.stringMatching(/^station DBDF8E46 has turned by about 1\.0 degrees.*calibrate stations/),
    ]);
    expect(await warningsWith('stations-true.yaml')).toEqual([]);
  });

  it.each([
    ['one-false-hit', only('reflections', /0000000C reaches only one or two diodes/)],
    ['spin-and-catch', []],
  ])('are not blamed for %s', async (name, problems) => {
    const options = { rig: path(`${name}/rig.json`), stations: path(`${name}/room.yaml`) };
    expect(await problemsOf(`${name}/light.csv.gz`, options)).toEqual(problems);
  });
});

describe('flashes that are too long', () => {
  const truth = readFileSync(path('long-flashes/truth.csv'), 'utf8').trim().split('\n').slice(1);
  const rows = truth.map((line) => line.split(',').map(Number));
  function truthAt(t) {
    const at = Math.min(
      rows.findLastIndex(([time]) => time <= t),
      rows.length - 2,
    );
    const [[from, ...before], [to, ...after]] = rows.slice(at);
    return interpolatePose(before, after, (t - from) / (to - from));
  }

  it.each([4, 8])('by %d us track as the truth, calibrated', async (microseconds) => {
    const file = `long-flashes/long${microseconds}.csv.gz`;
    const { poses, warnings } = await tracked(file);
    const errors = poses.map(({ t, pose }) => apart(pose, truthAt(t)));
    expect(poses.length).toBeGreaterThan(1150);
    expect(largest(errors, 'mm')).toBeLessThan(10);
    expect(poses.filter(({ flags }) => flags.includes('uncalibrated'))).toEqual([]);
    expect([warnings, await problemsOf(file)]).toEqual([[], []]);
  });

  it('by 150 us are named, and the clock is not blamed', async () => {
    expect(await problemsOf('long-flashes/long150.csv.gz')).toEqual(only('flash-width', /150 us too long/));
    await expect(tracked('long-flashes/long150.csv.gz')).rejects.toThrow(/150 us too long/);
  });

  it('on diodes that were rewired for them give no pose, and each cause that could look so', async () => {
    const words = /normals.*exchanged the two sweeps.*diodes are swapped/;
    expect(await problemsOf('long-flashes/rewired.csv.gz')).toEqual(only('swapped-diodes', words));
    await expect(tracked('long-flashes/rewired.csv.gz')).rejects.toThrow(words);
  });
});

it('late edges are named as timing jitter, and the loss is told', async () => {
  const { problems, unused } = await diagnoseRecording(path('late-edges/light.csv.gz'));
  expect(problems).toEqual(only('timing-jitter', /timing jitter.* \d\.\d us/));
  expect(unused[0]).toMatchObject({ what: 'pulses', share: expect.toSatisfy((share) => share > 0.5) });
});

it('a stale opening adds nothing to the length', async () => {
  const { seconds, diodes, problems } = await diagnoseRecording(path('stale-opening/light.csv.gz'));
  expect([seconds, problems]).toEqual([expect.closeTo(8, 1), []]);
  expect(diodes.map(({ rate }) => Math.round(rate))).toEqual([240, 240, 240, 240]);
});
