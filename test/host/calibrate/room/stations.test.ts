import { describe, expect, it } from 'vitest';
import { adjust } from '../../../../host/calibrate/lighthouse/adjustment.js';
import { calibrateStations } from '../../../../host/calibrate/stations/calibrate-stations.js';
import { angleBetweenDirections } from '../../../../host/math/directions.js';
import { compose, invert, makePose, positionOf, rotationOf } from '../../../../host/math/pose.js';
import { conjugate, fromRotationVector, rotate } from '../../../../host/math/quaternion.js';
import { rms } from '../../../../host/math/statistics.js';
import { DEGREE } from '../../../../host/math/units.js';
import { distance, norm, scale } from '../../../../host/math/vector.js';
import { BUILT_IN_RIGS } from '../../../../host/model/built-in-rigs.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';
import { hurried, roughened, stationErrors, walkOf } from '../../../support/simulated-walk.js';
import { expectDerivativesToMatch } from '../../solve/derivatives.js';
import { bumpedWalk } from './mistakes.js';

const room = (options = {}) => hurried(makeScene({ stationCount: 2, motion: 'walk', ...options }), 2);
const calibrate = (scene, files, options) => calibrateStations(walkOf(scene, 6, files), options);
const worstError = (scene, result) => Math.max(...stationErrors(scene, result).map(({ position }) => position));
const gap = (a, b) => distance(positionOf(a.worldFromStation), positionOf(b.worldFromStation));
const nudged = (station, pose) => ({ ...station, worldFromStation: compose(station.worldFromStation, pose) });

describe('from nothing', () => {
  it('places two stations, with z up and the origin where the rig began', () => {
    const scene = room();
    const result = calibrate(scene);
    expect(worstError(scene, result)).toBeLessThan(0.004);
    expect(result.summary).toMatchObject({ frameFrom: 'tilt', scaleFrom: 'diodes', verdict: 'good', warnings: [] });
    expect(norm(positionOf(result.path[0].pose))).toBeLessThan(1e-9);
    const trueFromSolved = compose(scene.stations[0].worldFromStation, invert(result.stations[0].worldFromStation));
    expect(angleBetweenDirections(rotate(rotationOf(trueFromSolved), [0, 0, 1]), [0, 0, 1])).toBeLessThan(0.5 * DEGREE);
    expect(result.stations.map(({ id, calibration }) => ({ id, calibration }))).toEqual(
      scene.stations.map(({ id, calibration }) => ({ id, calibration })),
    );
  });

  it('places 16 version 2 stations from a deck', () => {
    const scene = hurried(makeScene({ version: 2, stationCount: 16, motion: 'walk' }), 4);
    const result = calibrateStations(walkOf(scene, 1.5));
    expect(result.stations).toHaveLength(16);
    expect(worstError(scene, result)).toBeLessThan(0.02);
  });

  it('links stations that are seen only in pairs along a chain', () => {
    const scene = {
      ...room({ version: 2, stationCount: 3 }),
      hidden: (t, _, station) => station === (t % 1 < 0.5 ? 0 : 2),
    };
    expect(worstError(scene, calibrate(scene))).toBeLessThan(0.02);
  });

  it('levels a lone station, says that it found no geometry, and refuses a baseline', () => {
    const walk = walkOf(hurried(makeScene({ motion: 'walk' }), 2), 2);
    const { stations, summary } = calibrateStations(walk);
    expect(summary.baseline).toBeUndefined();
    expect(summary).toMatchObject({
      verdict: 'doubtful',
      warnings: [expect.stringMatching(/only station.*no geometry/)],
    });
    expect(summary.stations[0].sigmaPosition).toBeGreaterThan(0.005);
    expect(() => calibrateStations(walk, { baseline: 4 })).toThrow(/--baseline .* only one was seen/);
    expect(rotate(rotationOf(stations[0].worldFromStation), [0, 1, 0])[2]).toBeCloseTo(1, 6);
  });
});

describe('in a hard room', () => {
  it('sees through lasting reflections and occlusion', () => {
    const scene = {
      ...room({ seed: 2 }),
      hidden: (t, sensor, station) => (t + station * 0.4) % 1 < 0.3 && sensor <= Math.floor(t) % 4,
      reflections: ({ sensor, station }) => (station === 0 && sensor < 2 ? [sensor === 0 ? 0.004 : -0.02] : []),
    };
    const result = calibrate(scene);
    expect(worstError(scene, result)).toBeLessThan(0.006);
    expect(result.summary.rejected).toBeGreaterThan(result.summary.hits / 6);
  });

  it('is not biased by a swing of several metres a second', () => {
    const scene = hurried(room({ seed: 3 }), 2.5);
    expect(worstError(scene, calibrate(scene))).toBeLessThan(0.01);
  });

  it('tells a deck 4 m away from its mirror image, even when it never turns', () => {
    const near = room({ version: 2, seed: 4 });
    const stations = near.stations.map((station) => nudged(station, [0, 0, 1.2, 1, 0, 0, 0]));
    const scene = { ...near, stations, motion: (t) => makePose(positionOf(near.motion(t)), [1, 0, 0, 0]) };
    expect(worstError(scene, calibrate(scene))).toBeLessThan(0.02);
  });

  it('puts up with a rough rig, and says so', () => {
    const scene = room({ seed: 5 });
    const result = calibrate(scene, { rig: roughened(scene.rig, 0.0015, 1) }, { baseline: gap(...scene.stations) });
    expect(worstError(scene, result)).toBeLessThan(0.004);
    expect(result.summary.warnings.join()).toMatch(/calibrate rig/);
  });
});

describe('from an old file', () => {
  const scene = room({ version: 2, stationCount: 3, rig: BUILT_IN_RIGS.vrduino });
  const bump = makePose([0.03, -0.02, 0.01], fromRotationVector([0.02, 0.01, 0]));

  it('moves only the station that was bumped, and keeps one that was not seen', () => {
    const absent = { ...scene.stations[2], key: 1, id: '0000ABCD' };
    const old = [scene.stations[0], absent, nudged(scene.stations[2], bump), { ...scene.stations[1], key: 5 }];
    const { stations, summary } = calibrateStations(walkOf(scene, 4, { stations: old }));
    for (const truth of scene.stations) expect(gap(stations[truth.key], truth)).toBeLessThan(0.004);
    expect(summary.stations[2].moved).toBeCloseTo(norm(positionOf(bump)), 2);
    expect(stations[3]).toMatchObject({ key: 3, id: absent.id });
    expect(summary.warnings.join()).toMatch(/0000ABCD of the old file keeps/);
  });

  it('follows the station whose tilt agrees when the other has its rotation transposed', () => {
    const pair = room();
    const [first, second] = pair.stations;
    const pose = first.worldFromStation;
    const transposed = { ...first, worldFromStation: makePose(positionOf(pose), conjugate(rotationOf(pose))) };
    const { stations, summary } = calibrate(pair, { stations: [transposed, second] });
    expect(gap(stations[0], first)).toBeLessThan(0.01);
    expect(summary.warnings.join()).toContain(`${first.id} is far from`);
  });
});

describe('scale and uncertainty', () => {
  it('takes the scale from a baseline, and doubts or refuses one that the diodes contradict', () => {
    const scene = room();
    const rig = { sensors: scene.rig.sensors.map((sensor) => ({ ...sensor, position: scale(sensor.position, 1.04) })) };
    const walk = walkOf(scene, 4, { rig });
    const baseline = gap(...scene.stations);
    const result = calibrateStations(walk, { baseline });
    expect(gap(...result.stations)).toBeCloseTo(baseline, 9);
    expect(worstError(scene, result)).toBeLessThan(0.003);
    expect(result.summary.warnings.join()).toMatch(/the light makes it/);
    expect(result.summary.sigmaBaseline).toBeCloseTo(0.04 * baseline, 2);
    const inInches = () => calibrateStations(walk, { baseline: baseline / 0.0254 });
    expect(inInches).toThrow(expect.objectContaining({ name: 'InputError', message: expect.stringMatching(/inches/) }));
  });

  it('states sigmas that cover the true errors, and are not idle', () => {
    const ratios = [1, 2, 3, 4, 5, 6].flatMap((seed) => {
      const drawn = room({ seed, version: 1 + (seed % 2) });
      const scene = { ...drawn, rig: roughened(drawn.rig, 1.5e-4, seed) };
      const errors = stationErrors(scene, calibrateStations(walkOf(scene, 3, { rig: drawn.rig })));
      return errors.flatMap((one) => [one.position / one.sigmaPosition, one.rotation / one.sigmaRotation]);
    });
    expect(Math.max(...ratios)).toBeLessThan(3);
    expect(rms(ratios)).toBeGreaterThan(0.3);
  });
});

describe('refusals', () => {
  const scene = room();

  it('names a station that was shifted, and fails when too little of the walk follows', () => {
    const move = { station: 0, time: 1.6, bump: makePose([0.1, 0, 0], fromRotationVector([0.06, 0.06, 0])) };
    const { walk } = bumpedWalk(scene, 2.3, move);
    expect(() => calibrateStations(walk)).toThrow(`station ${scene.stations[0].id} moved at 1.6 s`);
  });

  it.each([
    ['a flat rig at rest', room({ motion: 'still' }), {}, /motion is too poor: the rig stayed in one place/],
    ['darkness', { ...scene, hidden: () => true }, {}, /no sweep/],
    ['a dead diode', { ...scene, hidden: (_, sensor) => sensor === 2 }, {}, /four diodes hardly ever/],
    [
      'stations seen in turn',
      { ...scene, hidden: (t, _, station) => t < 1.5 === (station === 0) },
      {},
      /never seen together/,
    ],
    [
      'one of two stations',
      { ...scene, hidden: (_, __, station) => station === 1 },
      { stations: scene.stations },
      /only station/,
    ],
    ['the wrong rig', scene, { rig: BUILT_IN_RIGS['lighthouse-deck'] }, /rig does not match/],
  ])('names %s', (_, light, files, message) => {
    expect(() => calibrateStations(walkOf(light, 3, files))).toThrow(message);
  });
});

it('keeps a bounded, even sample of a long recording, and little of a long rest', () => {
  const moving = room();
  const { moments } = walkOf({ ...moving, motion: (t) => moving.motion(Math.max(t, 30)) }, 240);
  expect(moments.flatMap(({ sweeps }) => sweeps.flatMap(({ hits }) => hits)).length).toBeLessThanOrEqual(48_000);
  expect(moments.filter(({ time }) => time < 30).length).toBeLessThanOrEqual(12);
  const [early, late] = [30, 135].map((from) => moments.filter(({ time }) => time > from && time < from + 105).length);
  expect(early / late).toBeCloseTo(1, 0);
});

it('has the derivatives of its residuals', () => {
  const { problem, model } = adjust(walkOf(room(), 0.5), { tolerance: 1e-4, fewestStations: 2 });
  for (const station of model.stations) station.held = [];
  for (const observations of problem.observations) expectDerivativesToMatch(observations, 1e-5);
});
