// Version 2 on bare receivers, as far as the core on the host can show it.

import { inputFrom } from '../../../host/formats/io/input.js';
import { positionOf, rotationOf } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { Random } from '../../../host/math/random.js';
import { mean, median, quantile, rms } from '../../../host/math/statistics.js';
import { DEGREE } from '../../../host/math/units.js';
import { distance } from '../../../host/math/vector.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { deckBytes } from '../../../host/simulate/lighthouse/deck.js';
import { edgesOfHits, simulateLines } from '../../../host/simulate/lighthouse/lines.js';
import { makeScene } from '../../../host/simulate/lighthouse/scene.js';
import { turnTicks } from '../../../shared/lighthouse/v2/channels.js';
import {
  CAPTURES,
  capturedEdges,
  compare,
  readCodes,
  referenceHits,
  withNoise,
} from '../../shared/lighthouse/coded/captures.js';
import { againstDeck, deckHits } from '../../shared/lighthouse/coded/deck-hits.js';
import { decodeEdges, linesInput, sorting, tracked } from '../../shared/lighthouse/coded/playing.js';
import { figure } from '../figure.js';

const STARTS = 40;
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const rig = BUILT_IN_RIGS.vrduino;
const sum = (rows, key) => rows.reduce((total, row) => total + row[key], 0);

/** Each capture from many cold starts, each with another phase of the sampling clock. */
export function realCaptures() {
  const random = new Random(1);
  const lags = [];
  let noiseBelieved = 0;
  for (const name of CAPTURES) {
    const [edges, hits] = [capturedEdges(name), referenceHits(name)];
    const runs = Array.from({ length: STARTS }, () => {
      const from = hits[random.integer(hits.length / 2) | 0].time - 1e-3;
      const after = (items) => items.filter(({ time }) => time > from);
      const delay = random.uniform(0, 1e-6);
      const shifted = after(edges).map((edge) => ({ ...edge, time: edge.time + delay }));
      const firstSweep = decodeEdges(shifted, [0]).hits[0].time - from;
      noiseBelieved += readCodes(withNoise(edges, random)).filter(({ code }) => code !== undefined).length;
      return { ...compare(readCodes(after(edges), { delay }), after(hits)), firstSweep };
    });
    const far = name === 'about_6m2';
    figure(`${name}: hits decoded once locked`, (100 * sum(runs, 'read')) / sum(runs, 'locked'), '%', {
      atLeast: far ? 97 : 99.5,
    });
    figure(`${name}: wrong bits or starts believed`, sum(runs, 'wrong'), `of ${sum(runs, 'read')}`, { atMost: 0 });
    figure(`${name}: first sweep, worst`, Math.max(...runs.map((run) => run.firstSweep)), 's');
    lags.push([name, runs.flatMap((run) => run.lags)]);
  }
  const constant = mean(lags.flatMap(([, values]) => values));
  figure('start of a turn against the reference: the constant', constant * 1e9, 'ns');
  for (const [name, values] of lags)
    figure(`${name}: start of a turn`, rms(values.map((lag) => lag - constant)) * 1e9, 'ns RMS', { atMost: 30 });
  figure('hits believed with noise for a data line', noiseBelieved, '', { atMost: 0 });
}

export async function realDeckHits() {
  const { deck, lines, distances, angles } = await againstDeck('deck-uart/two_stations.bin', Infinity);
  const told = ({ summary }) =>
    summary.stations.map(({ key, id, calibration, up }) => JSON.stringify([key, id, calibration, up])).sort();
  const alike = told(lines).filter((text, at) => text === told(deck)[at] && text.includes('phase'));
  figure("two_stations.bin as lines: stations with the deck's id and calibration", alike.length, '', { atLeast: 2 });
  figure('  poses', lines.poses.length, `of the deck's ${deck.poses.length}, ${distances.length} at the same instants`);
  figure('  distance between them, median', median(distances) * 1000, 'mm', { atMost: 2 });
  figure('  99th percentile', quantile(distances, 0.99) * 1000, 'mm');
  figure('  worst', Math.max(...distances) * 1000, 'mm');
  figure('  angle between them, median', median(angles) / DEGREE, 'degrees');
  figure('  worst', Math.max(...angles) / DEGREE, 'degrees');
}

/** The RMS of each diode's angle on each plane about its mean over two seconds, averaged over all but the worst twentieth. */
function stillNoise(hits) {
  const groups = new Map();
  for (const { sensor, axis, time, angle } of hits) {
    const key = `${sensor} ${axis} ${Math.floor(time / 2)}`;
    groups.set(key, [...(groups.get(key) ?? []), angle]);
  }
  const spreads = [...groups.values()].map((angles) => rms(angles.map((angle) => angle - mean(angles))));
  return mean(spreads.sort((a, b) => a - b).slice(0, -Math.ceil(spreads.length / 20)));
}

export function stillAngles() {
  const hits = deckHits('deck-uart/one_station_still.bin', 60);
  const own = readCodes(edgesOfHits(hits, { dataLines: [0, 1, 2, 3] }))
    .filter(({ code }) => code !== undefined)
    .map(({ time, sensor, turnStart }) => {
      const share = ((time - turnStart) * 48e6) / turnTicks(0);
      return { time, sensor, axis: Number(share > 0.5), angle: 2 * Math.PI * share };
    });
  const [every, one] = [own, decodeEdges(edgesOfHits(hits, { dataLines: [2] })).hits].map(stillNoise);
  figure("one_station_still.bin: noise of angles from each hit's own code", every * 1e6, 'urad');
  figure('  from one data line', one * 1e6, 'urad');
  figure('  more by', 100 * (one / every - 1), '%', { atMost: 5 });
}

export function wrongStations() {
  const large = { sensors: rig.sensors.map((sensor) => ({ ...sensor, position: sensor.position.map((x) => 4 * x) })) };
  for (const [name, stationCount, own, target] of [
    ['two stations', 2, rig, { atMost: 0.2 }],
    ['four stations', 4, rig],
    ['two stations, a rig of 336 x 200 mm', 2, large],
  ]) {
    const runs = SEEDS.map((seed) =>
      sorting(makeScene({ version: 2, stationCount, motion: 'waved', rig: own, seed }), 30),
    );
    figure(`${name}: hits given to the wrong station`, 100 * mean(runs.map((run) => run.wrong)), '%', target);
    figure('  in the worst run', 100 * Math.max(...runs.map((run) => run.wrong)), '%');
    figure('  hits left out', 100 - 100 * mean(runs.map((run) => run.kept)), '%');
  }
}

/** Of each pose after the first second, in metres and radians. */
async function errorsOf(own, motion, bare) {
  const errors = [];
  for (const seed of SEEDS) {
    const scene = makeScene({ version: 2, range: 2, motion, rig: own, seed });
    const light = { seconds: 10, dataLines: [2] };
    const input = bare ? linesInput(simulateLines(scene, light)) : inputFrom('deck', [deckBytes(scene, light)]);
    const { poses } = await tracked(input, { rig: own, stations: scene.stations });
    for (const { t, pose } of poses.filter((each) => each.t > 1)) {
      const truth = scene.motion(t);
      errors.push([distance(positionOf(pose), positionOf(truth)), angleBetween(rotationOf(pose), rotationOf(truth))]);
    }
  }
  return [0, 1].map((column) => errors.map((row) => row[column]));
}

export async function againstTheDecksRig() {
  for (const motion of ['still', 'waved']) {
    const errors = {
      '84 x 50 mm': await errorsOf(rig, motion, true),
      deck: await errorsOf(BUILT_IN_RIGS['lighthouse-deck'], motion),
    };
    const [bare, deck] = Object.entries(errors).map(([name, [metres, radians]]) => {
      figure(`one station at 2 m, ${motion}, ${name}: position error`, rms(metres) * 1000, 'mm RMS');
      figure('  worst', Math.max(...metres) * 1000, 'mm');
      figure('  orientation error', rms(radians) / DEGREE, 'degrees RMS');
      return rms(metres);
    });
    figure('  the larger rig, if a deck could read it', rms((await errorsOf(rig, motion))[0]) * 1000, 'mm RMS');
    figure(`${motion}: the larger rig's error over the deck's`, bare / deck, '', { atMost: 0.333 });
  }
}
