import { describe, expect, it } from 'vitest';
import { quantile } from '../../../host/math/statistics.js';
import { secondsOf } from '../../../host/model/core.js';
import { makeScene, simulateSweeps } from '../../../host/simulate/lighthouse/index.js';
import { openRecording } from '../../../host/track/recording.js';
import { listening, sample } from './support.js';

const HEADER = 't_us,sensor,station,sweep,angle\n';
const endOf = ({ hits }) => Math.max(...hits.map(({ time }) => time));
const rowsOf = ({ station, axis, hits }, timeOf) =>
  hits
    .map((hit) => `${Math.round(timeOf(hit) * 1e6) % 2 ** 32},${hit.sensor},${station},${axis},${hit.angle}\n`)
    .join('');

/** Logs both sweeps of each turn at the time that `when` gives for the second, on a clock that runs at `rate`. */
function logged(sweeps, when, rate = 1) {
  const firsts = [];
  const bursts = sweeps.flatMap((sweep, at) => {
    if (sweep.axis === 0) firsts[sweep.station] = sweep;
    const first = firsts[sweep.station];
    const time = first && sweep.axis === 1 ? when(sweep, sweeps[at + 1]) * rate : NaN;
    return Number.isNaN(time) ? [] : [rowsOf(first, () => time) + rowsOf(sweep, () => time)];
  });
  return HEADER + bursts.join('');
}

async function read(text, options) {
  const recording = await openRecording(await sample(text), { rig: 'lighthouse-deck', ...options });
  const hits = [];
  const times = [];
  await recording.play({
    onSweep({ time, count, angles, offsets }) {
      times.push(secondsOf(time));
      for (let hit = 0; hit < count; hit++) hits.push({ angle: angles[hit], time: secondsOf(time) + offsets[hit] });
    },
  });
  expect(times.every((time, at) => at === 0 || time >= times[at - 1])).toBe(true);
  return { hits, version: recording.table.slots[0].version };
}

/** The noise makes every angle a name for its hit. */
function worstTiming(sweeps, hits, rate = 1, start = 0) {
  const truth = new Map(sweeps.flatMap((sweep) => sweep.hits.map(({ angle, time }) => [angle, time])));
  expect(hits.length).toBeGreaterThan(truth.size * 0.98);
  return quantile(
    hits.map(({ angle, time }) => Math.abs(time - start - truth.get(angle) * rate)),
    0.999,
  );
}

const sweepsOf = (version, stationCount, seconds) => [
  ...simulateSweeps(makeScene({ version, stationCount, motion: 'walk' }), { seconds }),
];

describe('an angle file', () => {
  it('of version 1 is timed back from the flash at which it was logged', async () => {
    const sweeps = sweepsOf(1, 2, 2);
    const nextFlash = ({ hits: [hit] }) => hit.time + (0.5 - hit.angle / Math.PI) / 120;
    const { hits, version } = await read(logged(sweeps, nextFlash));
    expect(version).toBe(1);
    expect(worstTiming(sweeps, hits)).toBeLessThan(0.1e-3);
  });

  it.each([
    [2, 0.989, 70],
    [4, 1.003, 12],
  ])(
    'of %i version 2 stations is timed back from the next sweep, on a clock at rate %f',
    async (count, rate, seconds) => {
      const sweeps = sweepsOf(2, count, seconds);
      const { hits, version } = await read(logged(sweeps, (_, next) => (next ? endOf(next) : NaN), rate));
      expect(version).toBe(2);
      expect(worstTiming(sweeps, hits, rate)).toBeLessThan(0.5e-3);
    },
  );

  it.each([1, 2])('of %i version 2 stations, logged at each second sweep, is taken at its word', async (count) => {
    const sweeps = sweepsOf(2, count, 12);
    expect(worstTiming(sweeps, (await read(logged(sweeps, endOf))).hits)).toBeLessThan(0.2e-3);
  });

  it.each([1, 2])('of version %i with a time for each hit keeps those, past the wrap of 32 bits', async (version) => {
    const sweeps = sweepsOf(version, 2, 2);
    const text = HEADER + sweeps.map((sweep) => rowsOf(sweep, ({ time }) => time + 4294)).join('');
    expect(worstTiming(sweeps, (await read(text)).hits, 1, 4294)).toBeLessThan(1e-6);
  });

  it("drops old angles that are logged again beside another station's", async () => {
    const burst = (t, station, angle) => `${t},0,${station},0,${angle}\n${t},0,${station},1,${angle}\n`;
    const text = HEADER + burst(0, 0, 0.1) + burst(16667, 0, 0.1) + burst(16680, 1, 0.2) + burst(33333, 0, 0.1);
    expect((await read(text, { lighthouse: 1 })).hits.map(({ angle }) => angle)).toEqual([
      0.1, 0.1, 0.2, 0.2, 0.1, 0.1,
    ]);
  });

  it('gets a warning for degrees, and for a version that its rate contradicts', async () => {
    const { warnings, options } = listening({ lighthouse: 1 });
    await read(
      logged(sweepsOf(2, 1, 1), endOf).replace(/[^,\n]+\.\d+$/gm, (angle) => angle * 57.3 + 5),
      options,
    );
    expect(warnings).toEqual([expect.stringMatching(/degrees/), expect.stringMatching(/rate of version 2/)]);
  });

  it.each([
    ['0,0,16,0,0.1', /line 2: station is 16/],
    ['0,0,0,2,0.1', /line 2: sweep is 2/],
    ['5000000,0,0,0,0.1\n0,0,0,0,0.1', /line 3: the time goes back by 5.000 s/],
    ['0,0,0,0,0.1', /do not show which version.*--lighthouse/],
  ])('is refused for %j', async (rows, message) => {
    await expect(read(`${HEADER}${rows}\n`)).rejects.toThrow(message);
  });
});
