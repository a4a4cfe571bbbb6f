import { describe, expect, test } from 'vitest';
import { median } from '../../../../host/math/statistics.js';
import { BUILT_IN_RIGS } from '../../../../host/model/built-in-rigs.js';
import { hexOfId } from '../../../../host/model/core.js';
import { simulateSweeps } from '../../../../host/simulate/lighthouse/light.js';
import { simulateLines } from '../../../../host/simulate/lighthouse/lines.js';
import { makeScene } from '../../../../host/simulate/lighthouse/scene.js';
import { lacksData } from '../../../support/needs.js';
import { CAPTURED_CHANNEL, CAPTURES, capturedEdges, referenceHits } from './captures.js';
import { againstDeck } from './deck-hits.js';
import { decodeEdges, sorting } from './playing.js';

const sceneOf = (options) => makeScene({ version: 2, rig: BUILT_IN_RIGS.vrduino, motion: 'waved', ...options });

// The timer wraps at 51.1 s, the stations' ticks at 89.5 s, and a darkness of a day outlasts both.
test.each([0, 50.6, 89, 86_400])("hits have the scene's angles and times after a darkness of %f s", (dark) => {
  const scene = sceneOf();
  const edges = [...simulateLines(scene, { seconds: 1 })];
  const again = edges.map((edge) => ({ ...edge, time: edge.time + dark }));
  const { hits } = decodeEdges(dark > 0 ? [...edges, ...again] : edges);
  const truth = [...simulateSweeps(scene, { seconds: 1 })].flatMap((sweep) => sweep.hits).slice(-320);
  for (const [at, hit] of hits.slice(-320).entries()) {
    expect(hit.sensor).toBe(truth[at].sensor);
    expect(Math.abs(hit.time - dark - truth[at].time)).toBeLessThan(30e-9);
    expect(Math.abs(hit.angle - truth[at].angle)).toBeLessThan(60e-6);
  }
  expect(hits.length).toBeGreaterThan(dark > 0 ? 700 : 350);
});

test('two stations are told apart, and give their ids, from one data line', () => {
  // Diodes with no normals never face away, so that each station is heard for a whole broadcast.
  const rig = { sensors: BUILT_IN_RIGS.vrduino.sensors.map(({ position }) => ({ position })) };
  const scene = sceneOf({ stationCount: 2, seed: 3, rig });
  const { kept, wrong, stations } = sorting(scene, 10);
  expect(kept).toBeGreaterThan(0.96);
  expect(wrong).toBeLessThan(0.002);
  const ids = stations.map(({ key, id }) => [key, hexOfId(id)]).sort();
  expect(ids).toEqual(scene.stations.map(({ key, id }) => [key, id]));
});

test('the turns are carried on for a moment while the sampled diode is covered, and no longer', () => {
  const scene = { ...sceneOf(), hidden: (t, sensor) => sensor === 2 && t > 0.5 };
  const { hits } = decodeEdges(simulateLines(scene, { seconds: 1.5, dataLines: [2] }));
  expect(hits.at(-1).time).toBeGreaterThan(0.55);
  expect(hits.at(-1).time).toBeLessThan(0.7);
});

describe.skipIf(lacksData())('real light', () => {
  test.each(CAPTURES)("%s gives its channel, and the reference's angles by the deck's rule", (name) => {
    const { hits, stations } = decodeEdges(capturedEdges(name), [0]);
    expect(stations.map(({ key }) => key + 1)).toEqual([CAPTURED_CHANNEL]);
    const errors = referenceHits(name).flatMap(({ time, width, plane, angle }) => {
      const hit = hits.find((other) => Math.abs(other.time - time) < 1e-7 && other.axis === plane);
      return hit ? Math.abs(hit.angle - angle - (2 * Math.PI * (2.58e-6 - width / 2) * 48e6) / 941_000) : [];
    });
    expect(errors.length).toBeGreaterThan(88);
    expect(median(errors)).toBeLessThan(30e-6);
    expect(Math.max(...errors)).toBeLessThan(200e-6);
  });

  test("a deck's hits as lines give the deck's poses", async () => {
    const { distances, deck, lines } = await againstDeck('deck-uart/two_stations.bin', 3);
    expect(lines.poses.length).toBeGreaterThan(0.9 * deck.poses.length);
    expect(median(distances)).toBeLessThan(0.002);
  });
});
