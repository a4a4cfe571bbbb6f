import { describe, expect, it } from 'vitest';
import { InputError, NoAnswerError } from '../../../host/errors.js';
import { inputFrom } from '../../../host/formats/io/input.js';
import { positionOf } from '../../../host/math/pose.js';
import { median } from '../../../host/math/statistics.js';
import { distance } from '../../../host/math/vector.js';
import {
  deckBytes,
  makeScene,
  pulsesCsv,
  simulatePulses,
  simulateSweeps,
} from '../../../host/simulate/lighthouse/index.js';
import { track } from '../../../host/track/track.js';
import { listening, sample } from '../formats/support.js';
import { tracked } from './support.js';

const pulses = (scene, options) => [...pulsesCsv(scene, { seconds: 4, ...options })].join('');
const run = async (content, options) => tracked(await sample(content), options);
const errorOf = ({ poses }, scene, start = 0) =>
  median(poses.map(({ t, pose }) => distance(positionOf(pose), positionOf(scene.motion(t - start)))));

describe('track', () => {
  const lone = makeScene({ motion: 'waved' });
  const room = makeScene({ stationCount: 2, motion: 'still' });

  it('calibrates and places the poses from before the first broadcast', async () => {
    const stations = room.stations.map(({ id, version, worldFromStation }, at) => ({
      key: 1 - at,
      id,
      version,
      worldFromStation,
    }));
    const result = await run(pulses(room), { stations });
    expect(result.poses[0].t).toBeLessThan(0.5);
    expect(result.summary).toMatchObject({ kind: 'pulses', world: 'stations', poses: result.poses.length });
    expect(result.summary.flags.uncalibrated).toBeUndefined();
    expect(errorOf({ poses: result.poses.slice(0, 100) }, room)).toBeLessThan(0.002);
  });

  it('flags the poses of a recording too short for a broadcast', async () => {
    const { summary } = await run(pulses(lone, { seconds: 1 }));
    expect(summary.flags.uncalibrated).toBe(summary.poses);
  });

  it('gives poses while an endless input goes on', async () => {
    function* endless() {
      for (const line of pulsesCsv(lone, {})) yield Buffer.from(line);
    }
    for await (const pose of track(await inputFrom('pipe', endless())))
      if (pose.t > 4) return expect(pose.flags).toEqual([]);
  });

  it('takes another clock, and unwraps it', async () => {
    const [clock, startTick] = [84e6, 2 ** 32 - 84e6];
    const result = await run(pulses(lone, { clockHz: clock, startTick }), { clock });
    expect(result.summary.end).toBeCloseTo(startTick / clock + 4, 1);
    expect(errorOf(result, lone, startTick / clock)).toBeLessThan(0.002);
  });

  it('applies the channelMap, and passes over sensor 254', async () => {
    const channelMap = [9, 3, 20, 0];
    const rows = [...simulatePulses(lone, { seconds: 1 })].map(
      ({ timestamp, sensor, length }) => `${timestamp},${channelMap[sensor]},${length}\n${timestamp},254,4000\n`,
    );
    const mapped = await run(`timestamp,sensor,length\n${rows.join('')}`, { rig: { ...lone.rig, channelMap } });
    expect(mapped.poses).toEqual((await run(pulses(lone, { seconds: 1 }))).poses);
    await expect(run(`timestamp,sensor,length\n${rows.join('')}`)).rejects.toThrow(/rig does not match.*channelMap/);
  });

  it('keeps to the frame of the chosen station, or names those there are', async () => {
    const text = pulses(room);
    const { id, worldFromStation } = room.stations[1];
    const { positions, summary } = await run(text, { station: id });
    expect(summary.world).toBe(id);
    expect(distance(positions[0], [0, 0, 0])).toBeCloseTo(
      distance(positionOf(worldFromStation), positionOf(room.motion(0))),
      1,
    );
    await expect(run(text, { station: '1234' })).rejects.toThrow(new RegExp(`no station 1234. Choose .*${id}`));
  });

  it('warns of a station that the stations file lacks', async () => {
    const { warnings, options } = listening({ stations: room.stations.slice(0, 1) });
    await run(pulses(room), options);
    expect(warnings).toEqual([expect.stringContaining(`station ${room.stations[1].id} is not used`)]);
  });

  it("reads deck bytes from mid-frame, with the deck's rig, even where the stations file has the channels swapped", async () => {
    const scene = makeScene({ version: 2, stationCount: 2, motion: 'still' });
    const stations = scene.stations.map((station) => ({ ...station, key: 1 - station.key }));
    const result = await run(deckBytes(scene, { seconds: 11 }).subarray(5), { stations });
    expect(result.summary.kind).toBe('deck');
    expect(result.poses[0].t).toBeLessThan(0.5);
    expect(errorOf({ poses: result.poses.slice(0, 200) }, scene)).toBeLessThan(0.003);
  });

  describe("on the VRduino's rows", () => {
    const scene = makeScene({ motion: 'waved', distortion: false });
    const latest = [];
    const rows = [...simulateSweeps(scene, { seconds: 1 })]
      .map(({ axis, hits }) => {
        for (const { sensor, angle } of hits) latest[2 * sensor + axis] = angle;
        return [...latest];
      })
      .slice(1);
    const ticks = `h0,v0,h1,v1,h2,v2,h3,v3\n${rows.map((row) => row.map((a) => Math.round(200000 + (a * 400000) / Math.PI))).join('\n')}\n`;
    const pdLine = (row) =>
      `BS 0.1 0.2 1\nPD ${row.map((a, at) => (Math.tan(a) * (at % 2 ? 1 : -1)).toFixed(6)).join(' ')} \r\n`;

    it.each([
      ['ticks', ticks],
      ['vrduino', `1 0.3\nQC 1.0 0.0 0.0 0.0\n${rows.map(pdLine).join('')}PD 0.1 0.`],
    ])('gives one pose a row, 1/120 s apart, from %s', async (kind, text) => {
      const result = await run(text);
      expect(result.summary.kind).toBe(kind);
      expect(result.poses.map(({ t }) => t)).toEqual(rows.map((_, row) => expect.closeTo(row / 120, 9)));
      expect(errorOf(result, scene, -0.0135)).toBeLessThan(0.004);
    });

    it('refuses counts that no sweep can have', async () => {
      await expect(run(ticks.replace(/(\d{3})(\d{3})/g, '$1.$2'))).rejects.toThrow(/middle of a sweep is 200000/);
    });
  });

  it.each([
    ['a poses file', 't,x,y,z\n0,1,2,3\n', {}, InputError, /no recording of Lighthouse light/],
    ['pulses that lack a column', 'timestamp,sensor\n1,2\n', {}, InputError, /no column length/],
    ['a clock in MHz', 'timestamp,sensor,length\n1,2,3\n', { clock: 48 }, InputError, /48e6/],
    ['no light', 'timestamp,sensor,length\n', {}, NoAnswerError, /no fix in sample: .*light/],
    ['a deck in the dark', Buffer.alloc(120, 255), {}, NoAnswerError, /no fix in sample: \w/],
  ])('explains %s', async (_, content, options, kind, message) => {
    await expect(run(content, options)).rejects.toThrow(kind);
    await expect(run(content, options)).rejects.toThrow(message);
  });

  it('refuses the homography for a rig that is not flat', async () => {
    const rig = { sensors: [...lone.rig.sensors, { position: [0, 0, 0.03] }] };
    await expect(run(pulses(lone, { seconds: 0.1 }), { rig, method: 'homography' })).rejects.toThrow(/coplanar/);
  });
});
