import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { beforeEach, describe, expect, it } from 'vitest';
import { calibrateBeacons } from '../../../host/calibrate/beacons/calibrate-beacons.js';
import { InputError } from '../../../host/errors.js';
import { makePose, transformPoint } from '../../../host/math/pose.js';
import { Random } from '../../../host/math/random.js';
import { mean, rms } from '../../../host/math/statistics.js';
import { add, centroid, distance, scale } from '../../../host/math/vector.js';
import { simulateCeiling } from '../../../host/simulate/ceiling/simulate-ceiling.js';
import { cameraOfUnit } from '../../../host/solve/resection/camera.js';
import { lacksData } from '../../support/needs.js';
import { errorsInSigmas, fitToTruth, LIBMV_CERES_RMS, recording } from '../solve/recordings.js';
import { cloud, columnsOf, mapped, pinhole, room, rowsOf, scaledCameras, shuffled } from '../solve/scenes.js';

const calibrate = ({ rows, cameras, rough }, options) => calibrateBeacons(columnsOf(rows), cameras, rough, options);
const worstGap = (a, b) => Math.max(...a.map(({ position }, i) => distance(position, b[i].position)));
const METHODS = ['joint', 'backprojection'];

// On a busy machine, vitest gives up on a worker that computes for a minute without answering.
beforeEach(() => setImmediate());

describe('calibrateBeacons', () => {
  it.each(METHODS)('with nothing anchored, %s keeps the frame of the given beacons', (method) => {
    const scene = room();
    const found = calibrate(scene, { method });
    expect(found).toMatchObject({ gauge: 'rigid', sightings: 720, rejected: 0, unused: 0, warnings: [] });
    expect(fitToTruth(found.beacons, scene.truth).rms).toBeLessThan(method === 'joint' ? 0.0006 : 0.004);
    const drift = fitToTruth(found.beacons, scene.rough).pose;
    for (const [i, part] of [0, 0, 0, 1, 0, 0, 0].entries()) expect(drift[i]).toBeCloseTo(part, 8);
  });

  it('takes the scale from the given beacons when one camera cannot tell it', () => {
    const scene = room({ cameras: [pinhole('0', [0.3, 0, 0.1, 1, 0, 0, 0])], noise: 0 });
    const found = calibrate(scene);
    expect(found.gauge).toBe('similarity');
    expect(found.rms).toBeLessThan(1e-4);
    expect(fitToTruth(found.beacons, scene.truth, { freeScale: true }).rms).toBeLessThan(1e-7);
    expect(fitToTruth(scene.rough, found.beacons, { freeScale: true }).scale).toBeCloseTo(1, 8);
  });

  it.each(METHODS)('%s rejects outliers and a frame that is wrong throughout', (method) => {
    const scene = room();
    for (const [i, row] of scene.rows.entries()) {
      if (i % 20 === 7 || row.frame === '4') row.u += scene.random.uniform(30, 200) * (i % 3 ? 1 : -1);
    }
    const found = calibrate(scene, { method });
    expect(found.rejected).toBe(35 + 24);
    expect(fitToTruth(found.beacons, scene.truth).rms).toBeLessThan(method === 'joint' ? 0.0006 : 0.004);
  });

  it('brings home a beacon that starts 40 cm off', () => {
    const scene = room();
    scene.rough[2].position[0] += 0.4;
    const found = calibrate(scene);
    expect(found.beacons[2].flag).toBeUndefined();
    expect(fitToTruth(found.beacons, scene.truth).rms).toBeLessThan(0.0006);
  });

  it.each([
    ['free', {}, () => ({})],
    ['free in scale too', { cameras: [pinhole()] }, () => ({})],
    ['anchored', {}, (truth) => ({ anchors: truth.slice(0, 4) })],
  ])('states uncertainties that match the true errors when %s', (_, setting, optionsFor) => {
    const ratios = Array.from({ length: 25 }, (_, seed) => {
      const scene = room({ seed, frames: 12, ...setting });
      const { beacons, gauge } = calibrate(scene, optionsFor(scene.truth));
      const fit = fitToTruth(beacons, scene.truth, { freeScale: gauge === 'similarity' });
      return errorsInSigmas(beacons, scene.truth, gauge === 'anchors' ? undefined : fit.apply);
    }).flat();
    expect(Math.abs(rms(ratios) - 1)).toBeLessThan(0.12);
    expect(mean(ratios.map((ratio) => Number(ratio < 2)))).toBeGreaterThan(0.92);
  });

  it('covers the error of a back-projection that is cut short', () => {
    const scene = room();
    const { beacons, history } = calibrate(scene, { method: 'backprojection', rounds: 2 });
    const fit = fitToTruth(beacons, scene.truth);
    expect(history).toHaveLength(3);
    expect(fit.rms).toBeGreaterThan(0.005);
    expect(Math.max(...errorsInSigmas(beacons, scene.truth, fit.apply))).toBeLessThan(3.5);
  });
});

describe('beacons that cannot be placed', () => {
  it.each(METHODS)('%s flags one seen once and one never seen, and leaves them unmoved', (method) => {
    const scene = room({ sees: (frame, beacon) => beacon > 1 || (beacon === 0 && frame === 3) });
    const { beacons, warnings, troubleSpots } = calibrate(scene, { method });
    for (const i of [0, 1]) expect(beacons[i]).toMatchObject({ ...scene.rough[i], flag: 'seldom-seen' });
    expect(beacons[0].sigmas).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/beacon 0, 1: seen too seldom/)]);
    expect(troubleSpots.flatMap((spot) => spot.beacons)).toEqual(expect.arrayContaining(['0', '1']));
    expect(fitToTruth(beacons, scene.truth).rms).toBeLessThan(0.004);
  });

  it.each(METHODS)('%s flags one seen often, but from one place', (method) => {
    const scene = room({ cameras: [pinhole()] });
    const rest = Array.from({ length: 10 }, () =>
      makePose(add(scene.poses[0], scene.random.normalVector(0.003)), scene.poses[0].slice(3)),
    );
    const sees = (frame, beacon) => beacon > 0 || frame < 10;
    const rows = rowsOf([...rest, ...scene.poses], scene.cameras, scene.truth, { noise: 0.3, sees });
    const { beacons, troubleSpots } = calibrate({ ...scene, rows }, { method });
    expect(beacons[0]).toMatchObject({ ...scene.rough[0], flag: 'narrow-cone' });
    expect(troubleSpots[0]).toMatchObject({ beacons: ['0'], advice: expect.stringMatching(/other directions/) });
  });

  it('flags one whose sightings are mostly of something else', () => {
    const scene = room();
    for (const row of scene.rows) if (row.beacon === '5' && row.frame % 4 > 0) row.v += scene.random.uniform(20, 90);
    expect(calibrate(scene).beacons[5]).toMatchObject({ ...scene.rough[5], flag: 'inconsistent' });
  });

  it.each(METHODS)('%s refuses beacons on one line', (method) => {
    const positions = [0, 1, 2, 3, 4, 5].map((i) => [0.2 * i, 0.1 * i, 0]);
    expect(() => calibrate(room({ positions }), { method })).toThrow(/one line/);
  });

  it('refuses a camera that only turns on the spot, and a single frame', () => {
    const scene = room({ cameras: [pinhole()] });
    const rows = rowsOf(new Array(20).fill(scene.poses[0]), scene.cameras, scene.truth, { noise: 0.3 });
    expect(() => calibrate({ ...scene, rows })).toThrow(/narrow a cone/);
    expect(() => calibrate(room({ frames: 1 }))).toThrow(/too seldom/);
  });
});

describe('two groups of beacons', () => {
  const apart = (shared = 0) => room({ sees: (frame, beacon) => beacon < shared || frame % 2 === Number(beacon < 6) });

  it.each(METHODS)('%s refuses them when they are never seen together', (method) => {
    expect(() => calibrate(apart(), { method })).toThrow(/2 disconnected groups that are never seen together/);
  });

  it.each([1, 2])('refuses them when they hinge on %i shared', (shared) => {
    expect(() => calibrate(apart(shared))).toThrow(/too few links/);
  });

  it('solves them when each has anchors, and only then', () => {
    const scene = apart();
    const anchors = [0, 1, 2, 3, 6, 7, 8, 9].map((i) => scene.truth[i]);
    expect(worstGap(calibrate(scene, { anchors }).beacons, scene.truth)).toBeLessThan(0.002);
    expect(() => calibrate(scene, { anchors: anchors.slice(0, 4) })).toThrow(/never seen together/);
  });

  it('flags a few strays, and calibrates the rest', () => {
    const positions = cloud(new Random(2), 44);
    const { beacons } = calibrate(
      room({ positions, frames: 12, sees: (frame, beacon) => frame % 2 === Number(beacon < 4) }),
    );
    expect(beacons.map(({ flag }) => flag)).toEqual(positions.map((_, i) => (i < 4 ? 'unconnected' : undefined)));
  });
});

describe('anchors', () => {
  const motion = makePose([1e6, 5e6, 300], new Random(7).rotation());

  it.each(METHODS)('%s holds them, in survey coordinates of their own, and carries unmoved beacons along', (method) => {
    const scene = room({ sees: (_, beacon) => beacon !== 11 });
    const truth = mapped(scene.truth, (position) => transformPoint(motion, position));
    const { beacons, gauge } = calibrate(scene, { method, anchors: truth.slice(0, 4) });
    expect(gauge).toBe('anchors');
    expect(beacons[0]).toMatchObject({ ...truth[0], flag: 'anchor', sigmas: [0, 0, 0] });
    expect(worstGap(beacons.slice(0, 11), truth)).toBeLessThan(0.002);
    expect(distance(beacons[11].position, truth[11].position)).toBeLessThan(0.1);
  });

  it('warns when they bend the result, which loose ones do not', () => {
    const scene = room();
    const anchors = mapped(scene.truth.slice(0, 4), (position) => add(position, scene.random.normalVector(0.004)));
    expect(calibrate(scene, { anchors }).warnings).toEqual([expect.stringMatching(/bend the result/)]);
    const { beacons } = calibrate(scene, { anchors, looseAnchors: true });
    expect(fitToTruth(beacons, scene.truth).rms).toBeLessThan(0.0006);
    const [found, given] = [beacons.slice(0, 4), anchors].map((list) => centroid(list.map(({ position }) => position)));
    expect(distance(found, given)).toBeLessThan(1e-9);
  });

  it('refuses too few, unknown and mistaken ones', () => {
    const scene = room();
    const withAnchors = (anchors) => () => calibrate(scene, { anchors });
    expect(withAnchors(scene.truth.slice(0, 2))).toThrow(/three well-seen anchors/);
    expect(withAnchors([{ name: 'x', position: [0, 0, 0] }])).toThrow(InputError);
    expect(withAnchors([...scene.truth.slice(0, 5), { name: '5', position: [1, 1, 1] }])).toThrow(/anchor 5 the most/);
    expect(withAnchors(mapped(scene.truth, (position) => scale(position, 1000)))).toThrow(/unit/);
  });
});

describe('invariance', () => {
  it('is unchanged by a rigid motion to survey coordinates, by millimetres, and by reordering', () => {
    const property = fc.property(fc.integer(), (seed) => {
      const scene = room({ seed, frames: 10 });
      const { random, rows, cameras, rough } = scene;
      rows[5].u += 80;
      const plain = calibrate(scene).beacons;
      const motion = makePose(add([1e6, 4e6, 0], random.normalVector(100)), random.rotation());
      const [move, grow] = [(position) => transformPoint(motion, position), (position) => scale(position, 1000)];
      expect(worstGap(calibrate({ ...scene, rough: mapped(rough, move) }).beacons, mapped(plain, move))).toBeLessThan(
        2e-5,
      );
      const scaled = calibrate({ rows, cameras: scaledCameras(cameras, 1000), rough: mapped(rough, grow) }).beacons;
      expect(worstGap(scaled, mapped(plain, grow))).toBeLessThan(1e-4);
      expect(scaled[0].sigmas[0] / plain[0].sigmas[0]).toBeCloseTo(1000, 1);
      const mixed = calibrate({ rows: shuffled(rows, random), cameras, rough: shuffled(rough, random) }).beacons;
      expect(
        worstGap(
          mixed.toSorted((a, b) => a.name - b.name),
          plain,
        ),
      ).toBeLessThan(2e-5);
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it('does not pass beacons in mm with cameras in m in silence', () => {
    const scene = room();
    const attempt = () => {
      throw new Error(
        calibrate({ ...scene, rough: mapped(scene.rough, (position) => scale(position, 1000)) }).warnings,
      );
    };
    expect(attempt).toThrow(/unit/);
  });
});

describe('a corner of the simulated ceiling', () => {
  it.each([false, true])('is calibrated within its stated uncertainty (timed: %s)', (timed) => {
    const { sightings, units, beacons, truth } = simulateCeiling({ observations: 1000, wild: 0.01, timed });
    const inCorner = (_, i) => beacons[i].position[0] < 1.83 && beacons[i].position[1] < 1.83;
    const found = calibrateBeacons(sightings, units.map(cameraOfUnit), beacons.filter(inCorner));
    const built = truth.beacons.filter(inCorner);
    const fit = fitToTruth(found.beacons, built);
    expect(fit.errors.length).toBeGreaterThan(200);
    expect(fit.rms).toBeLessThan(0.002);
    expect(rms(errorsInSigmas(found.beacons, built, fit.apply))).toBeLessThan(1.5);
  });
});

describe.skipIf(lacksData())('calibrateBeacons on real recordings', () => {
  it('takes starry-night from 26 mm to within 5 mm of the survey, and back-projection follows slowly', async () => {
    const survey = await recording('starry-night', 'beacons_perturbed.csv');
    const [, , truth] = await recording('starry-night');
    expect(fitToTruth(survey[2], truth).rms).toBeGreaterThan(0.02);
    expect(fitToTruth(calibrateBeacons(...survey).beacons, truth).rms).toBeLessThan(0.005);
    const alternated = calibrateBeacons(...survey, { method: 'backprojection', rounds: 5 });
    expect(fitToTruth(alternated.beacons, truth).rms).toBeCloseTo(0.011, 2.7);
  });

  it('fits libmv-01 as well as Ceres does, with every beacon', async () => {
    const found = calibrateBeacons(...(await recording('libmv-01', 'beacons_perturbed.csv')));
    expect(found.rms).toBeLessThan(1.03 * LIBMV_CERES_RMS);
    expect(found.sightings).toBeGreaterThan(0.97 * 5421);
  });
});
