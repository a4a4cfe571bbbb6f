import { describe, expect, it } from 'vitest';
import { diagnoseRecording } from '../../../host/doctor/recording-doctor.js';
import { inputFrom } from '../../../host/formats/io/input.js';
import { compose, makePose, positionOf, rotationOf } from '../../../host/math/pose.js';
import { conjugate, fromRotationVector } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { deckBytes, makeScene, simulatePulses } from '../../../host/simulate/lighthouse/index.js';
import { track } from '../../../host/track/track.js';

const SECONDS = 3.4;
const still = makeScene();
const room = makeScene({ stationCount: 2, motion: 'walk' });
const deckRoom = makeScene({ version: 2, stationCount: 2, motion: 'walk' });

const pulsesOf = (scene, options) => [...simulatePulses(scene, { seconds: SECONDS, ...options })];
const stillPulses = pulsesOf(still);
const roomPulses = pulsesOf(room);
const row = ({ timestamp, sensor, length }) => `${timestamp},${sensor},${length}\n`;
const fileOf = (light) =>
  inputFrom('light', [
    Array.isArray(light) ? Buffer.from(`timestamp,sensor,length\n${light.map(row).join('')}`) : light,
  ]);
const diagnose = async (light, options) => diagnoseRecording(await fileOf(light), options);
const rewired = (pulses, order) => pulses.map((pulse) => ({ ...pulse, sensor: order[pulse.sensor] }));

async function expectOnly(code, words, light, options) {
  const { problems } = await diagnose(light, options);
  expect(problems).toEqual([{ code, message: expect.stringMatching(words) }]);
}

/** The dark gaps between each diode's pulses. */
function inverted(pulses, longest = Infinity) {
  const ends = [];
  return pulses.flatMap(({ sensor, timestamp, length }) => {
    const start = ends[sensor];
    ends[sensor] = timestamp + length;
    return start === undefined ? [] : { sensor, timestamp: start, length: Math.min(timestamp - start, longest) };
  });
}

describe('doctor on healthy light', () => {
  it('reports the diodes, the station, the residual and the jitter', async () => {
    const { diodes, stations, jitter, problems, poseShare } = await diagnose(stillPulses);
    expect(problems).toEqual([]);
    expect(diodes.map(({ rate }) => Math.round(rate / 10))).toEqual([24, 24, 24, 24]);
    expect(diodes[0].hitWidth).toBeCloseTo(9.7e-6, 6);
    const { id, calibration } = still.stations[0];
    expect(stations).toMatchObject([{ id, version: 1, mode: 'A', calibration, lostSyncShare: 0 }]);
    expect(stations[0].range).toBeCloseTo(1.3, 2);
    expect(stations[0].rms).toBeLessThan(35e-6);
    expect(jitter).toBeGreaterThan(1e-5);
    expect(jitter).toBeLessThan(5e-4);
    expect(poseShare).toBeGreaterThan(0.97);
  });

  it.each([
    { motion: 'waved' },
    { motion: 'random', seed: 2 },
    { tilt: 0 },
    { range: 4, seed: 3 },
    { stationCount: 2, motion: 'walk', seed: 4 },
    { stationCount: 2, motion: 'still', pair: 'BA' },
    { version: 2, motion: 'waved' },
    { version: 2, stationCount: 4, motion: 'walk' },
  ])('is quiet on %j', async (options) => {
    const scene = makeScene(options);
    const light = options.version === 2 ? deckBytes(scene, { seconds: SECONDS }) : pulsesOf(scene);
    const { problems, stations, jitter } = await diagnose(light, { stations: scene.stations });
    expect(problems).toEqual([]);
    expect(stations.map(({ id }) => id).sort()).toEqual(scene.stations.map(({ id }) => id).sort());
    if (options.motion === 'waved') expect(jitter).toBeUndefined();
  });

  it('is quiet on two stations with no stations file, and on a rig turned half round in its file', async () => {
    expect((await diagnose(roomPulses)).problems).toEqual([]);
    expect((await diagnose(rewired(stillPulses, [2, 3, 0, 1]))).problems).toEqual([]);
  });
});

describe('doctor names', () => {
  it('no light', async () => {
    await expectOnly('no-light', /power/, stillPulses.slice(0, 3));
    await expectOnly('no-light', /power/, []);
    await expectOnly('no-light', /power/, Buffer.alloc(120, 0xff));
  });

  it('light with no rhythm', () => {
    const random = new Random(1);
    const noise = stillPulses.map((pulse, at) => ({
      ...pulse,
      timestamp: at * 5e4 + random.integer(5e4),
      length: random.integer(7000),
    }));
    return expectOnly('no-sync', /lamps/, noise);
  });

  it.each([0, 3])('dead diode %d', async (dead) => {
    const { problems } = await diagnose(stillPulses.filter(({ sensor }) => sensor !== dead));
    expect(problems[0]).toEqual({ code: 'dead-diode', message: expect.stringContaining(`diode ${dead},`) });
  });

  it('inverted polarity', async () => {
    await expectOnly('inverted-polarity', /0, 1, 2 and 3/, inverted(stillPulses));
    await expectOnly('inverted-polarity', /0, 1, 2 and 3/, inverted(roomPulses, 65535));
    const one = [
      ...stillPulses.filter(({ sensor }) => sensor !== 2),
      ...inverted(stillPulses).filter(({ sensor }) => sensor === 2),
    ];
    const { problems } = await diagnose(one.sort((a, b) => a.timestamp - b.timestamp));
    expect(problems[0]).toEqual({ code: 'inverted-polarity', message: expect.stringContaining('diode 2 ') });
  });

  it.each([
    [[1, 0, 2, 3], /Diodes 0 and 1 /],
    [[0, 1, 3, 2], /Diodes 2 and 3 /],
    [[0, 2, 1, 3], /Diodes 1 and 2 /],
    [[2, 1, 0, 3], /Diodes (0 and 2|1 and 3) /],
    [[1, 0, 3, 2], /input 0 sees/],
    [[1, 2, 3, 0], /input 0 sees/],
  ])('diodes wired as %j', (order, words) => expectOnly('swapped-diodes', words, rewired(stillPulses, order)));

  it('swapped diodes on a moving rig', () =>
    expectOnly('swapped-diodes', /0 and 1/, rewired(roomPulses, [1, 0, 2, 3])));

  it('a rig that does not match', async () => {
    const rig = { sensors: still.rig.sensors.with(0, { position: [-0.01, 0.07, 0], normal: [0, 0, 1] }) };
    await expectOnly('rig-mismatch', /--rig/, stillPulses, { rig });
    await expectOnly('rig-mismatch', /up to number 9/, rewired(stillPulses, [0, 1, 2, 9]));
  });

  it('too few diodes in view', () => {
    const scene = { ...still, hidden: (t, sensor) => (Math.floor(t * 2) + sensor) % 4 < 2 };
    return expectOnly('few-diodes', /line of sight/, pulsesOf(scene));
  });

  it('version 2 light on a version 1 input', () => {
    const pulses = Array.from({ length: 1200 }, (_, at) => {
      const timestamp = (at >> 3) * 941_000 + (at & 4 ? 640_000 : 310_000) + (at & 3) * 900;
      return { timestamp, sensor: at & 3, length: 500 };
    });
    return expectOnly('version-2-light', /deck/, pulses);
  });

  it.each([16, 47.5, 50, 84, 168])('a clock of %d MHz', async (megahertz) => {
    const pulses = pulsesOf(room, { clockHz: megahertz * 1e6, seconds: 1 });
    await expectOnly('wrong-clock', new RegExp(`--clock ${megahertz}e6`), pulses);
    expect((await diagnose(pulses, { clock: megahertz * 1e6 })).problems).toEqual([]);
  });

  it('reflections', async () => {
    const reflections = ({ sensor, axis }) => (sensor === 1 && axis === 0 ? [0.1] : []);
    await expectOnly('reflections', /diode 1: 3\d %/, pulsesOf({ ...still, reflections }));
    await expectOnly(
      'reflections',
      /diode 1/,
      deckBytes({ ...makeScene({ version: 2 }), reflections }, { seconds: 2 }),
    );
  });

  it('lost syncs', () => {
    const isLost = ({ time, length }) => length > 2600 && Math.floor(time * 120) % 5 === 4;
    return expectOnly(
      'lost-syncs',
      /^20 %/,
      stillPulses.filter((pulse) => !isLost(pulse)),
    );
  });

  it('stray light', () => {
    const random = new Random(1);
    const strays = Array.from({ length: 400 }, () => ({
      sensor: 0,
      timestamp: random.integer(SECONDS * 48e6),
      length: 4100,
    }));
    return expectOnly(
      'stray-light',
      /Shade/,
      [...stillPulses, ...strays].sort((a, b) => a.timestamp - b.timestamp),
    );
  });

  it('bytes lost from a deck', () =>
    expectOnly(
      'lost-bytes',
      /baud/,
      deckBytes(deckRoom, { seconds: 2 }).filter((_, at) => at % 1500 !== 1499),
    ));

  it('a calibration that never arrives', () => {
    const silent = (pulse) => (pulse.length > 3750 ? { ...pulse, length: pulse.length - 1000 } : pulse);
    return expectOnly('uncalibrated', /10 s/, pulsesOf(still, { seconds: 12 }).map(silent));
  });

  it("another room's stations file", async () => {
    const { problems } = await diagnose(roomPulses, { stations: makeScene({ stationCount: 2, seed: 7 }).stations });
    expect(problems.map(({ code }) => code)).toEqual(['unknown-station', 'unknown-station']);
    expect(problems[0].message).toContain(room.stations[0].id);
  });

  it.each([
    ['raised by 8 cm', (pose) => pose.with(2, pose[2] + 0.08)],
    ['pushed back by 40 cm', (pose) => compose(pose, [0, 0, 0.4, 1, 0, 0, 0])],
    ['tipped by 2 degrees', (pose) => compose(pose, makePose([0, 0, 0], fromRotationVector([0.035, 0, 0])))],
    ['with its rotation transposed', (pose) => makePose(positionOf(pose), conjugate(rotationOf(pose)))],
  ])('a station %s', async (name, change) => {
    const moved = ({ stations: [first, second] }) => [
      first,
      { ...second, worldFromStation: change(second.worldFromStation) },
    ];
    await expectOnly('moved-station', /calibrate stations/, roomPulses, { stations: moved(room) });
    // The small deck measures range too poorly to notice a station that has moved along its line of sight.
    if (name.startsWith('pushed')) return;
    await expectOnly('moved-station', /mm apart/, deckBytes(deckRoom, { seconds: 2 }), { stations: moved(deckRoom) });
  });
});

describe('track explains why there is no fix', () => {
  it.each([
    [/no light/, stillPulses.slice(0, 3)],
    [/polarity is inverted/, inverted(stillPulses)],
    [/version 2 light/, stillPulses.filter(({ length }) => length < 2000)],
    [/--clock/, pulsesOf(still, { clockHz: 84e6, seconds: 1 })],
    [/diodes 2 and 3/, stillPulses.filter(({ sensor }) => sensor < 2)],
    [/swapped/, rewired(stillPulses, [1, 0, 2, 3])],
    [/stations file/, roomPulses, { stations: makeScene({ stationCount: 2, seed: 7 }).stations }],
  ])('%s', async (words, pulses, options) => {
    await expect(
      track(await fileOf(pulses), options)
        .batches()
        .next(),
    ).rejects.toThrow(words);
  });
});
