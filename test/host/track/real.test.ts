import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { median, quantile } from '../../../host/math/statistics.js';
import { distance } from '../../../host/math/vector.js';
import { secondsOf } from '../../../host/model/core.js';
import { openRecording } from '../../../host/track/recording.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { listening, sample } from '../formats/support.js';
import { fitCircle, fitLine, headsetErrors, reference, tracked, vrduinoErrors } from './support.js';

const FIELDS = ['phase', 'tilt', 'curve', 'gibPhase', 'gibMag', 'ogeePhase', 'ogeeMag'];

function expectStations({ stations, flags }, broadcasts) {
  expect(flags.uncalibrated).toBeUndefined();
  for (const broadcast of Object.values(broadcasts)) {
    const planeOf = (axis) =>
      Object.fromEntries(FIELDS.map((name) => [name, broadcast[name.toLowerCase()]?.[axis] ?? 0]));
    expect(stations.find(({ id }) => id === broadcast.id).calibration).toEqual([planeOf(0), planeOf(1)]);
  }
}

describe.skipIf(lacksData())('track, on real recordings', () => {
  it.each([
    ['homography', 0.05e-3],
    ['refined', 0.2e-3],
  ])("gives the VRduino's reference pose for every row by %s", async (method, bound) => {
    const errors = await vrduinoErrors(method);
    expect(errors).toHaveLength(1770);
    expect(median(errors)).toBeLessThan(bound);
  });

  it('puts the still headset within 10 mm of its fits, in the frame of either station', async () => {
    const errors = Object.values(await headsetErrors('tracked'));
    expect(errors).toHaveLength(2);
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });

  it.each([
    ['HMD', 'HMD'],
    ['T20', 'lhr-ea80bda9'],
  ])('follows the %s of a libsurvive file, with its own rig', async (name, device) => {
    const { ootx, independent_fit } = reference('libsurvive-v1')[`lh1_test_cal ${name}`];
    const { positions, summary } = await tracked(dataPath('libsurvive-v1/lh1_test_cal.rec'), {
      device,
      station: 'F77E21F3',
    });
    expectStations(summary, ootx);
    const fit = Object.values(independent_fit)[0].F77E21F3.device_position_in_station_frame_m;
    expect(distance(positions.at(-1), fit)).toBeLessThan(0.01);
  });

  it('passes over the other lines of a libsurvive file, and names its devices', async () => {
    const path = dataPath('libsurvive-v1/lh1_test_cal.all-line-types.rec');
    const { warnings, options } = listening();
    expect((await tracked(path, options)).poses.length).toBeGreaterThan(0);
    expect(warnings).toEqual([
      expect.stringMatching(/"HMD" is a second device.*--device/),
      // The file is so short that the search for the stations' rhythm takes a third of it.
      expect.stringMatching(/of the pulses are not used/),
    ]);
    await expect(tracked(path, { device: 'WM0' })).rejects.toThrow(/no device "WM0".*"HMD", "T20"/);
  });

  it('calibrates every pose of the version 2 libsurvive file', async () => {
    const { summary } = await tracked(dataPath('libsurvive-v2/lh2_test_cal.rec'));
    expectStations(summary, reference('libsurvive-v2'));
    expect(summary.poses).toBeGreaterThan(1600);
    expect(summary.rms).toBeLessThan(300e-6);
  });

  it.each(['one_station_still', 'two_stations'])('calibrates every pose of the deck in %s', async (name) => {
    const { summary } = await tracked(dataPath(`deck-uart/${name}.bin`));
    expectStations(summary, reference('deck-uart')[name]);
    expect(summary.poses).toBeGreaterThanOrEqual(9000);
  });

  // The paths wander by centimetres from lap to lap, so their names give only a rough size.
  it("measures the circle's radius and the line's length within a quarter of their names", async () => {
    const circle = fitCircle((await tracked(dataPath('deck-uart/circle_10cm.bin'))).positions);
    const line = fitLine((await tracked(dataPath('deck-uart/line_30cm.bin'))).positions);
    expect(Math.abs(circle.radius / 0.1 - 1)).toBeLessThan(0.25);
    expect(Math.abs(line.length / 0.3 - 1)).toBeLessThan(0.25);
  });

  it.each([
    ['lh1_flight', 1],
    ['lh2_flight', 2],
    ['lh1_jitter', 1],
    ['lh2_jitter', 2],
  ])('tells the version of %s from its first seconds', async (name, version) => {
    const start = readFileSync(dataPath(`bitcraze-mocap/${name}/angles.csv`)).subarray(0, 40_000);
    const { summary } = await tracked(await sample(start), { rig: 'lighthouse-deck' });
    expect(summary.stations.map((station) => station.version)).toEqual([version, version]);
  });

  it('finds the steady rotors behind the uneven times of a version 2 log', async () => {
    const recording = await openRecording(dataPath('bitcraze-mocap/lh2_flight/angles.csv'), { rig: 'lighthouse-deck' });
    const times = [[], []];
    await recording.play({ onSweep: ({ slot, axis, time }) => axis === 1 && times[slot].push(secondsOf(time)) });
    const steps = times.map((own) => own.map((time, at) => time - own[at - 1]).filter((step) => step < 0.03));
    // As logged, each station's rows come at the other's period for much of the time.
    expect(median(steps[0]) / median(steps[1])).toBeCloseTo(959 / 957, 3);
    for (const own of steps) expect(quantile(own, 0.995) - quantile(own, 0.005)).toBeLessThan(0.2e-3);
  });

  it('refuses the wrong rig', async () => {
    await expect(tracked(dataPath('redox-v1/hmd_still.csv'))).rejects.toThrow(/rig does not match.*up to number 31/);
    const start = readFileSync(dataPath('bitcraze-mocap/lh1_jitter/angles.csv')).subarray(0, 40_000);
    await expect(tracked(await sample(start))).rejects.toThrow(/no fix.*--rig lighthouse-deck/);
  });
});
