import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { diagnoseRecording } from '../../../host/doctor/recording-doctor.js';
import { positionOf } from '../../../host/math/pose.js';
import { Random } from '../../../host/math/random.js';
import { distance } from '../../../host/math/vector.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { codedHits, edgesOfHits, linesCsv, simulateLines } from '../../../host/simulate/lighthouse/lines.js';
import { makeScene } from '../../../host/simulate/lighthouse/scene.js';
import { withNoise } from '../../shared/lighthouse/coded/captures.js';
import { decodeEdges, linesInput, tracked } from '../../shared/lighthouse/coded/playing.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { listening, sample } from './support.js';

const caseText = (name) => readFileSync(new URL(`../../cases/${name}`, import.meta.url));
const scene = makeScene({ version: 2, rig: BUILT_IN_RIGS.vrduino, distortion: false });
const seconds = 0.5;
const codesOf = async (input) => (await diagnoseRecording(await input)).problems.map(({ code }) => code);

/** An analyser's export of these lines, such as E0 and D2, with a row at each change. */
function exportOf(lines, headings, shift = 0) {
  const levels = lines.map((line) => Number(line[0] === 'E'));
  const rows = [`Time [s],${headings.join()}`, `${shift},${levels.join()}`];
  for (const { time, sensor, line, level } of simulateLines(scene, { seconds })) {
    if (!lines.includes(line + sensor)) continue;
    levels[lines.indexOf(line + sensor)] = level;
    rows.push(`${(time + shift).toFixed(9)},${levels.join()}`);
  }
  return sample(`${rows.join('\n')}\n`);
}

function expectTruth({ poses }, shift = 0) {
  expect(poses.length).toBeGreaterThan(30);
  expect(poses.at(-1).t - shift).toBeCloseTo(seconds, 1);
  expect(distance(positionOf(poses.at(-1).pose), positionOf(scene.motion(0)))).toBeLessThan(0.003);
}

test('receiver lines give the true pose', async () => {
  expectTruth(await tracked(sample([...linesCsv(scene, { seconds })].join(''))));
});

test.each([
  ['by name', ['D2', 'E3', 'E2', 'E1', 'E0'], ['D2', 'E3', 'E2', 'E1', 'E0'], 0],
  ['by behaviour', ['E0', 'E1', 'D3', 'E2', 'D2', 'E3', 'D0'], [0, 1, 2, 3, 4, 5, 6].map((at) => `Channel ${at}`), 1e4],
  ['when all are called D', ['E1', 'E0', 'E2', 'E3', 'D3'], ['D1', 'D0', 'D2', 'D3', 'D4'], -0.25],
])("an analyser's channels are told apart %s", async (_, lines, headings, shift) => {
  expectTruth(await tracked(exportOf(lines, headings, shift)), shift);
});

test('version 1 edges, and pulses in fractions of a microsecond, give the same poses', async () => {
  const [edges, micro] = await Promise.all(
    ['edges', 'micro'].map((name) => tracked(sample(caseText(`logic-analyser/${name}.csv`)))),
  );
  for (const { poses } of [edges, micro]) expect(poses.length).toBeGreaterThan(108);
  const [first, second] = [edges, micro].map(({ poses }) => poses.at(-1));
  expect(first.t).toBeCloseTo(second.t, 6);
  expect(distance(positionOf(first.pose), positionOf(second.pose))).toBeLessThan(0.001);
});

test('rows of pulses that come twice are read once, with a warning', async () => {
  const twice = gunzipSync(caseText('spreadsheet/pulses-dup.csv.gz')).toString();
  const { warnings, options } = listening();
  const once = [...new Set(twice.split('\n'))].join('\n');
  expect((await tracked(sample(twice), options)).poses).toEqual((await tracked(sample(once))).poses);
  expect(warnings.join()).toMatch(/rows of sample repeat an earlier row/);
  expect(await codesOf(sample(twice))).not.toContain('reflections');
});

test.each([
  ['t_ns,sensor,line,level\n0,0,E,1\n5,0,X,0\n', /line 3.*Give E for the envelope/],
  ['t_ns,sensor,line,level\n0,0,E,1\n5,0,E,2\n', /line 3.*a level is 2/],
  ['t_ns,sensor,line,level\n9,0,E,1\n5,0,E,0\n', /line 3.*the time goes back/],
  ['Time [s],E0,Env 0\n0,1,1\n1,0,0\n', /two channels for E0/],
  [`Time [us],A\n${[0, 1, 2, 3, 4].map((at) => `${at / 10},${at & 1}\n`).join('')}`, /only data lines/],
])('bad lines are refused with their cause: %j', async (text, message) => {
  await expect(tracked(sample(text))).rejects.toThrow(message);
});

describe('the doctor', () => {
  const edges = [...simulateLines(scene, { seconds, dataLines: [2] })];
  const envelopes = edges.filter(({ line }) => line === 'E');

  test('names a data line that is not connected, or was not captured', async () => {
    expect(await codesOf(linesInput(envelopes))).toEqual(['dead-data-line']);
    expect(await codesOf(linesInput(envelopes, []))).toEqual(['dead-data-line']);
    await expect(tracked(linesInput(envelopes))).rejects.toThrow(/data line of diode 2/);
  });

  test('names noise on a data line', async () => {
    expect(await codesOf(linesInput(withNoise(edges, new Random(1))))).toEqual(['noisy-data-line']);
  });

  test('names two stations on one channel', async () => {
    const hits = [...codedHits(scene, seconds)];
    const later = hits.map((hit) => ({ ...hit, time: hit.time + 0.003, turnStart: hit.turnStart + 0.003 }));
    const both = edgesOfHits([...hits, ...later].sort((a, b) => a.time - b.time));
    expect(await codesOf(linesInput(both))).toEqual(['shared-channel']);
  });

  test('names beams that keep colliding, and gives neither station the hits of the other', async () => {
    // A station on channel 2, whose sweeps drift up to the first one's and then stay 25 us behind them.
    const hits = [...codedHits(scene, 1.5)];
    const second = hits.map((hit) => {
      const turn = Math.round(((hit.turnStart - hits[0].turnStart) * 48e6) / 959_000);
      const lag = 25e-6 + (Math.max(30 - turn, 0) * 2000) / 48e6;
      return {
        ...hit,
        code: hit.code + 2,
        time: hit.time + lag,
        turnStart: hit.turnStart + ((30 - turn) * 2000) / 48e6,
      };
    });
    const both = [
      ...edgesOfHits(
        [...hits, ...second].sort((a, b) => a.time - b.time),
        { dataLines: [2] },
      ),
    ];
    expect(await codesOf(linesInput(both))).toContain('colliding-beams');
    const isOwn = ({ channel, sensor, time }) =>
      [hits, second][channel].some((hit) => hit.sensor === sensor && Math.abs(hit.time - time) < 1e-6);
    const decoded = decodeEdges(both).hits;
    expect([decoded.length > 400, decoded.filter((hit) => !isOwn(hit))]).toEqual([true, []]);
  });

  test.skipIf(lacksData())('finds the station in a real capture of one receiver', async () => {
    const { stations, problems } = await diagnoseRecording(dataPath('receiver-lines/about_6m2.csv'));
    expect(stations).toMatchObject([{ version: 2, channel: 7 }]);
    expect(problems.map(({ code }) => code).join()).not.toMatch(/data-line|dead-diode/);
  });
});
