import { describe, expect, it } from 'vitest';
import { inputFrom } from '../../../host/formats/io/input.js';
import { invert, makePose, positionOf, rotationOf, transformPoint } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { rms } from '../../../host/math/statistics.js';
import { DEGREE } from '../../../host/math/units.js';
import { distance, norm } from '../../../host/math/vector.js';
import {
  deckBytes,
  makeScene,
  pulsesCsv,
  simulateEdges,
  simulatePulses,
  simulateSweeps,
} from '../../../host/simulate/lighthouse/index.js';
import { track } from '../../../host/track/track.js';

const hitsOf = (scene, seconds) =>
  [...simulateSweeps(scene, { seconds })].flatMap(({ hits, ...sweep }) => hits.map((hit) => ({ ...sweep, ...hit })));

describe('the light', () => {
  it('crosses each diode where it is at that instant', () => {
    const scene = makeScene({ motion: 'waved', stationCount: 2, noise: 0, distortion: false });
    const hits = hitsOf(scene, 1);
    expect(hits.length).toBeGreaterThan(300);
    for (const { station, axis, sensor, time, angle } of hits) {
      const inWorld = transformPoint(scene.motion(time), scene.rig.sensors[sensor].position);
      const [x, y, z] = transformPoint(invert(scene.stations[station].worldFromStation), inWorld);
      expect(Math.abs(angle - Math.atan2(axis === 0 ? -x : y, -z))).toBeLessThan(2e-7);
    }
  });

  it('has the noise that was asked for', () => {
    const [noisy, exact] = [35e-6, 0].map((noise) => hitsOf(makeScene({ noise }), 5));
    expect(rms(noisy.map(({ angle }, i) => angle - exact[i].angle)) / 35e-6).toBeCloseTo(1, 1);
  });

  it('is the same for one seed, and differs for another', () => {
    const [a, b, c] = [1, 1, 2].map((seed) =>
      [...pulsesCsv(makeScene({ seed, motion: 'waved' }), { seconds: 0.1 })].join(''),
    );
    expect(a).toBe(b);
    expect(a).not.toBe(c);
  });

  it('misses diodes that face away or are hidden, and adds reflections', () => {
    expect([
      ...simulatePulses(makeScene({ motion: () => makePose([0, 0, -1], [0, 1, 0, 0]) }), { seconds: 0.1 }),
    ]).toEqual([]);
    const scene = {
      ...makeScene(),
      hidden: (_, sensor) => sensor === 0,
      reflections: ({ sensor }) => (sensor === 1 ? [0.05] : []),
    };
    const [{ hits }] = simulateSweeps(scene);
    expect(hits.map(({ sensor }) => sensor).sort()).toEqual([1, 1, 2, 3]);
  });

  it('gives edges in time order, which alternate on each diode', () => {
    const edges = [...simulateEdges(makeScene({ stationCount: 2 }), { seconds: 0.2 })];
    expect(edges.every(({ time }, i) => i === 0 || time >= edges[i - 1].time)).toBe(true);
    const levels = edges.filter(({ sensor }) => sensor === 2).map(({ lit }) => lit);
    expect(levels).toEqual(Array.from({ length: 23 * 6 }, (_, i) => i % 2 === 0));
  });
});

describe('the faults', () => {
  const exact = { noise: 0, stationCount: 2 };
  /** How far each angle is from that of the same scene with no fault. */
  function shifts(faults, options = {}) {
    const [faulty, sound] = [faults, {}].map((faults) => hitsOf(makeScene({ ...exact, ...options, faults }), 4));
    const place = ({ station, axis, sensor }) => `${station} ${axis} ${sensor}`;
    const angles = new Map(sound.map((hit) => [place(hit), hit.angle]));
    return faulty.map((hit) => ({ ...hit, shift: hit.angle - angles.get(place(hit)) }));
  }
  const size = (hits) => rms(hits.map(({ shift }) => shift));

  describe.each([1, 2])('in version %d', (version) => {
    it('turn one station, from the time of the bump', () => {
      const hits = shifts({ stationTurn: DEGREE, bumpTime: 2 }, { version });
      expect(size(hits.filter(({ station, time }) => station === 0 || time < 1.99))).toBeLessThan(1e-9);
      const turned = size(hits.filter(({ station, time }) => station === 1 && time > 2.01));
      expect(turned / DEGREE).toBeGreaterThan(0.35);
      expect(turned / DEGREE).toBeLessThan(1.1);
    });

    it('put echoes close behind a share of the hits', () => {
      const hits = shifts({ echoShare: 0.25 }, { version });
      const late = hits.filter(({ shift }) => Math.abs(shift) > 1e-9);
      expect(late.length / hits.length).toBeCloseTo(0.2, 1);
      expect(late.every(({ shift }) => shift > 0.003 && shift < 0.023)).toBe(true);
    });

    it('shift shaded diodes by less than a millimetre', () => {
      const metres = shifts({ shadedShare: 0.5 }, { version }).map(({ shift, range }) => Math.abs(shift) * range);
      expect(Math.abs(metres.filter((shift) => shift > 1e-8).length / metres.length - 0.5)).toBeLessThan(0.2);
      expect(Math.max(...metres)).toBeLessThan(1e-3);
    });

    it.each([
      [{ diodeError: 1e-3 }, 1e-4, 1e-3],
      [{ rigScale: 1.05 }, 1e-4, 1e-3],
      [{ calibrationError: 1e-3 }, 3e-4, 4e-3],
    ])('move the angles with %j', (faults, least, most) => {
      const moved = size(shifts(faults, { version }));
      expect([moved > least, moved < most]).toEqual([true, true]);
    });
  });

  it('lengthen the flashes of each diode, and delay edges', () => {
    const flashes = (faults) =>
      [...simulatePulses(makeScene({ faults }), { seconds: 0.01 })].slice(0, 4).sort((a, b) => a.sensor - b.sensor);
    const [sound, long, late] = [{}, { flashBias: [-5e-6, 0, 5e-6, 20e-6] }, { edgeDelay: 30e-6 }].map(flashes);
    expect(long.map(({ length }, i) => length - sound[i].length)).toEqual([-240, 0, 240, 960]);
    expect(late.every(({ time }, i) => time > sound[i].time && time < sound[i].time + 30e-6)).toBe(true);
  });

  it.each([
    [{ echoShare: 5 }, /echo share cannot be 5/],
    [{ flashBias: 8 }, /flash bias cannot be 8 s/],
    [{ flashBias: [0, 0] }, /one for each/],
    [{ bumpTime: 3 }, /station turn too/],
    [{ stationTurn: 0.01, turnedStation: 1 }, /no station 1/],
  ])('refuse %j', (faults, message) => expect(() => makeScene({ faults })).toThrow(message));
});

describe('the motions', () => {
  const times = Array.from({ length: 6000 }, (_, i) => i / 20);

  it('wave at up to 0.7 m/s and 100 degrees a second', () => {
    const { motion } = makeScene({ motion: 'waved' });
    const peak = (measure) => Math.max(...times.map((t) => measure(motion(t), motion(t + 1e-3)) * 1e3));
    expect(peak((a, b) => distance(positionOf(a), positionOf(b)))).toBeCloseTo(0.7, 1);
    expect(peak((a, b) => angleBetween(rotationOf(a), rotationOf(b))) / (100 * DEGREE)).toBeCloseTo(1, 1);
  });

  it('roam from 0.5 to 4 m', () => {
    const { motion } = makeScene({ motion: 'random' });
    const ranges = times.map((t) => norm(positionOf(motion(t))));
    expect([Math.min(...ranges), Math.max(...ranges)]).toEqual([expect.closeTo(0.5, 2), expect.closeTo(4, 2)]);
  });
});

describe('through the decoders', () => {
  // Diodes without normals never lose the light, so that the first OOTX frame is whole.
  const rig = { sensors: makeScene().rig.sensors.map(({ position }) => ({ position })) };

  async function expectDecoded(scene, bytes, options, startSeconds = 0) {
    const stations = scene.stations.map(({ calibration, ...placed }) => placed);
    const tracking = track(inputFrom('light', [bytes]), { rig: scene.rig, stations, ...options });
    const errors = [];
    for await (const { t, pose, flags } of tracking) {
      expect(flags).not.toContain('uncalibrated');
      errors.push(distance(positionOf(pose), positionOf(scene.motion(t - startSeconds))));
    }
    expect(errors.length).toBeGreaterThan(300);
    expect(rms(errors)).toBeLessThan(0.002);
  }

  it.each([
    [{}, 48e6],
    [{ stationCount: 2, pair: 'BA' }, 84e6],
    [{ stationCount: 2, pair: 'BC' }, 48e6],
  ])('version 1 gives back the truth with %j at %d Hz, across a clock wrap', async (options, clockHz) => {
    const scene = makeScene({ motion: 'waved', rig, ...options });
    const startTick = 2 ** 32 - clockHz;
    const text = [...pulsesCsv(scene, { seconds: 4, clockHz, startTick })].join('');
    await expectDecoded(scene, Buffer.from(text), { clock: clockHz }, startTick / clockHz);
  });

  it('version 2 gives back the truth', async () => {
    const scene = makeScene({ version: 2, stationCount: 3, motion: 'waved', rig });
    await expectDecoded(scene, deckBytes(scene, { seconds: 11 }));
  });
});
