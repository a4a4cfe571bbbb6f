// What track and read say of faulty light.
import { describe, expect, it } from 'vitest';
import { followBoards } from '../../../host/board/live/boards.js';
import { News } from '../../../host/board/live/news.js';
import { openVirtualBoard } from '../../../host/board/virtual/virtual-board.js';
import { FitWatch } from '../../../host/findings/fit-watch.js';
import { DEGREE } from '../../../host/math/units.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { trackScene } from '../../support/tracking.js';

const room = (faults, options) => makeScene({ stationCount: 2, motion: 'walk', faults, ...options });
const SOUND = { diodeError: 1e-4, calibrationError: 2e-4 };

async function warningsOf(scene, seconds, options) {
  const warnings = [];
  await trackScene(scene, seconds, { stations: scene.stations, ...options, warn: (text) => warnings.push(text) });
  return warnings;
}

describe.each([1, 2])('track on version %d light', (version) => {
  it('is quiet on the small errors of a sound room', async () => {
    expect(await warningsOf(room(SOUND, { version }), 6)).toEqual([]);
  });

  it.each([
    [
      [1.02, /rig file is (1\.[89]|2\.[01]) % too small/],
      [0.98, /rig file is (1\.9|2\.[012]) % too large/],
    ][version - 1],
  ])('measures a rig of %d times its size', async (rigScale, words) => {
    expect(await warningsOf(room({ rigScale }, { version }), 6)).toEqual([expect.stringMatching(words)]);
  });

  it('names a station that has turned by 0.3 degrees', async () => {
    const turnedStation = version - 1;
    const scene = room({ stationTurn: 0.3 * DEGREE, turnedStation }, { version, seed: 2 });
    const words = new RegExp(`^station ${scene.stations[turnedStation].id} .*turned by about 0\\.3 degrees`);
    expect(await warningsOf(scene, 12)).toEqual([expect.stringMatching(words)]);
  });

  it('tells which station was bumped beside a still rig', async () => {
    const scene = room({ stationTurn: 0.5 * DEGREE, bumpTime: 4, turnedStation: 0 }, { version, motion: 'still' });
    const words = new RegExp(`^station ${scene.stations[0].id} turned by .* at about (3\\.9|4\\.[0-3]) s`);
    expect(await warningsOf(scene, 6)).toEqual([expect.stringMatching(words)]);
  });

  it('tells when a station was bumped', async () => {
    const scene = room({ stationTurn: DEGREE, bumpTime: 8 }, { version });
    const words = new RegExp(`${scene.stations[1].id} .*turned by .* at about (7\\.9|8\\.[0-3]) s`);
    expect(await warningsOf(scene, 11)).toEqual([expect.stringMatching(words)]);
  });

  it.each([
    [{ diodeError: 1.5e-3 }, /steady, but misses the diodes.*calibrate rig/],
    [{ edgeDelay: 5e-6 }, /timing jitter/],
  ])('tells %j from the other causes of a poor fit', async (faults, words) => {
    const [first] = await warningsOf(makeScene({ version, motion: 'waved', faults }), 3).catch(({ message }) => [
      message,
    ]);
    expect(first).toMatch(words);
  });
});

it('many echoes are not taken for timing jitter or a moved station', async () => {
  const warnings = await warningsOf(room({ echoShare: 0.4 }, { version: 2, seed: 2 }), 4);
  expect(warnings.join()).toMatch(/hits are not used|reflections/i);
  expect(warnings.join()).not.toMatch(/jitter|stations file/);
});

it('with no stations file, track names a station that serves better, unless one was chosen', async () => {
  const scene = { ...room(), hidden: (t, _, station) => (station === 0 ? t > 3.3 : t < 0.5) };
  const [first, second] = scene.stations.map(({ id }) => id);
  const words = new RegExp(`station ${second} would serve much better.*--station ${second}.*calibrate stations`);
  expect(await warningsOf(scene, 9, { stations: undefined })).toEqual([expect.stringMatching(words)]);
  expect(await warningsOf(scene, 9, { stations: undefined, station: first })).toEqual([]);
});

it('a poor fit with no known cause is told only when it has lasted', () => {
  const watch = new FitWatch();
  const pass = (from, to, flags) => {
    for (let t = from; t < to; t += 0.01) watch.add({ t, rms: 2e-3, flags });
  };
  for (const start of [0, 5, 10]) {
    pass(start, start + 2, ['rough']);
    pass(start + 2, start + 5, []);
  }
  expect(watch.problems()).toEqual([]);
  pass(15, 19, ['rough']);
  expect(watch.problems()).toEqual([{ code: 'poor-fit', message: expect.stringContaining('2000 urad') }]);
});

describe('read', () => {
  async function listen(scene) {
    const news = new News();
    const heard = { warnings: [], raw: [] };
    const port = () => openVirtualBoard({ scene, seconds: 13, speed: Number.POSITIVE_INFINITY });
    await followBoards({ port, setup: true, reconnect: false, wantsLight: news.wantsLight }, (event) => {
      heard.warnings.push(...news.about(event).filter((text) => text.startsWith('warning')));
      if (event.message.kind === 'status') heard.raw.push(event.message.status.raw);
    });
    return heard;
  }

  it('asks a board that fits well for no light', async () => {
    const { warnings, raw } = await listen(room());
    expect([warnings, raw.includes(true)]).toEqual([[], false]);
  });

  it('borrows the light for some seconds when a poor fit lasts, and warns once', async () => {
    const { warnings, raw } = await listen(room({ rigScale: 1.03 }));
    expect(warnings).toEqual([expect.stringMatching(/rig file is (2\.[89]|3\.0) % too small/)]);
    expect(raw.map(Number).join('')).toMatch(/^0+1{3,7}0/);
  });
});
