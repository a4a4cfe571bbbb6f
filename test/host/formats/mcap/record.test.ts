import { existsSync, readFileSync } from 'node:fs';
import { PoseInFrame } from '@foxglove/schemas/jsonschema.js';
import { McapWriter, TempBuffer } from '@mcap/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { record } from '../../../../host/board/record.js';
import { InputError, NoAnswerError } from '../../../../host/errors.js';
import { inputFrom, openInput } from '../../../../host/formats/io/input.js';
import { Encoder } from '../../../../host/formats/mcap/encoder.js';
import { McapFile } from '../../../../host/formats/mcap/mcap-file.js';
import { readMcap } from '../../../../host/formats/mcap/reader.js';
import { openMcap } from '../../../../host/formats/mcap/replay.js';
import { StationNames } from '../../../../host/formats/mcap/station-names.js';
import { quantile } from '../../../../host/math/statistics.js';
import { coreStations, SLOT_COUNT, secondsOf } from '../../../../host/model/core.js';
import { packagePath } from '../../../../host/package-root.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';
import { track } from '../../../../host/track/track.js';
import { LightCounters } from '../../../../shared/lighthouse/light-counters.js';
import { useScratch } from '../../../support/scratch.js';
import { collect, line, poseLines } from '../../board/support.js';
import { boardLines, contentOf, linesFrom, openIndexed, portOf, replayErrors, timeOfLine } from './support.js';

const scratch = useScratch();

let files = 0;
async function recorded(lines, options = {}) {
  const path = scratch(`${files++}.mcap`);
  const summary = await record(path, { port: portOf(lines), reconnect: false, ...options });
  return { path, summary, ...(await contentOf(path)) };
}

/** The filter of a replay starts cold, and takes this long to forget that. */
const SETTLING = 0.8;
const SETTLED_ERROR = 2e-4;

async function worstReplayError({ path, poses }, from = poses[0].t + SETTLING) {
  // The raw light of the last poses may still have been on its way.
  const settled = poses.filter(({ t }) => t > from && t < poses.at(-1).t - 0.05);
  expect(settled.length).toBeGreaterThan(50);
  return Math.max(...replayErrors(settled, await collect(track(path))));
}

const room = makeScene({ stationCount: 2, motion: 'walk' });
const lines = await boardLines(room, 10);
const whole = await recorded(lines);

test('holds all that the board said, and no loss', () => {
  const said = (kind) => lines.filter((text) => text.startsWith(`$P1 ${kind} `));
  expect(whole.poses.map(({ t }) => t)).toEqual(said('pose').map(timeOfLine));
  expect(whole.pulses).toHaveLength(
    said('pulses')
      .join('')
      .match(/,-?\d+,/g).length,
  );
  expect(whole.all('status')).toHaveLength(said('status').length);
  expect(whole.all('setup')).toMatchObject([{ rig: room.rig, stations: room.stations.map(({ id }) => ({ id })) }]);
  expect([whole.warnings, Math.max(...Object.values(whole.losses))]).toEqual([[], 0]);
  expect(whole.summary).toMatchObject({
    poses: whole.poses.length,
    pulses: whole.pulses.length,
    seconds: expect.closeTo(10, 1),
  });
});

test("opens by its index, with poses in Foxglove's schema and the stations as transforms", async () => {
  const reader = await openIndexed(whole.path);
  const channel = [...reader.channelsById.values()].find(({ topic }) => topic === '/pose');
  const schema = reader.schemasById.get(channel.schemaId);
  expect([schema.name, JSON.parse(Buffer.from(schema.data))]).toEqual(['foxglove.PoseInFrame', PoseInFrame]);
  const read = async (topic) =>
    (await collect(reader.readMessages({ topics: [topic] }))).map(({ data }) => JSON.parse(Buffer.from(data)));
  const poses = await read('/pose');
  const [x, y, z, w, qx, qy, qz] = whole.poses.at(-1).pose;
  expect(poses.at(-1)).toMatchObject({
    frame_id: 'world',
    pose: { position: { x, y, z }, orientation: { w, x: qx, y: qy, z: qz } },
  });
  expect(Math.abs(poses[0].timestamp.sec - Date.now() / 1000)).toBeLessThan(3600);
  expect(Number(reader.statistics.channelMessageCounts.get(channel.id))).toBe(whole.poses.length);
  expect(new Set((await read('/tf')).map((transform) => transform.child_frame_id))).toEqual(
    new Set(['rig', ...room.stations.map(({ id }) => `station_${id}`)]),
  );
});

test('numbers each channel from zero, places the rig with every pose, and stays at version 1', async () => {
  const reader = await openIndexed(whole.path);
  const messages = await collect(reader.readMessages());
  for (const { id, metadata } of reader.channelsById.values()) {
    const sequences = messages.filter(({ channelId }) => channelId === id).map(({ sequence }) => sequence);
    expect([sequences, metadata.get('pharos.version')]).toEqual([sequences.map((_, i) => i), '1']);
  }
  const rig = messages.map(({ data }) => JSON.parse(Buffer.from(data))).filter((one) => one.child_frame_id === 'rig');
  expect(rig.map(({ translation: { x, y, z }, rotation: q }) => [x, y, z, q.w, q.x, q.y, q.z])).toEqual(
    whole.poses.map(({ pose }) => pose.map((part) => part + 0)),
  );
});

test("an IMU's samples are stored with their gaps, and replayed on the clock that goes on through a restart", async () => {
  const path = scratch('imu.mcap');
  const file = new McapFile(path, false);
  const encoder = new Encoder(file, 1e9);
  const batch = (number, t) => ({ kind: 'imu', t, number, samples: [[t, 1, 2, 3, 4, 5, 6, 0]] });
  encoder.add({ kind: 'setup', setup: { ...whole.all('setup')[0], imu: 'lsm6ds3' } }, 1e9);
  for (const message of [batch(0, 7), batch(1, 8), batch(5, 9)]) encoder.add(message, 1e9);
  encoder.addOutage({ seconds: 2, restarted: true }, batch(0, 0.5), whole.losses);
  encoder.add(batch(0, 0.5), 1e9);
  encoder.release();
  file.close();
  const stored = (await collect(readMcap(path, { topics: ['/imu'] }))).flat();
  expect(stored.map(({ message }) => [message.number, message.samples.length])).toEqual([
    [0, 2],
    [5, 1],
    [0, 1],
  ]);
  const seen = [];
  const onImu = ({ time, gyro, acceleration }) => seen.push([secondsOf(time), ...gyro, ...acceleration]);
  const receiver = { table: coreStations([]), counters: new LightCounters(SLOT_COUNT, 4), imu: { onImu } };
  await collect((await openMcap(await openInput(path))).decode(receiver));
  expect(seen).toEqual([7, 8, 9, 11].map((t) => [t, 1, 2, 3, 4, 5, 6]));
});

test('a station keeps its name when it tells its id, and when it moves to another slot', () => {
  const names = new StationNames();
  const seen = [{ slot: 0 }, { slot: 0, id: 'A' }, { slot: 0 }, { slot: 0, id: 'B' }, { slot: 1, id: 'A' }];
  expect(seen.map((station) => names.of(station).slice(8))).toEqual(['0', '0', '0', 'B', '0']);
});

test('a recording of the released version opens whole, and replays at the times that it did', async () => {
  const folder = packagePath('test/released/5456517');
  const { warnings, poses } = await contentOf(`${folder}/board.mcap`);
  expect([warnings, poses.some((pose) => 'sigma' in pose)]).toEqual([[], false]);
  const rows = readFileSync(`${folder}/board-poses.csv`, 'utf8').trim().split('\n').slice(1);
  const before = rows.map((row) => row.split(',').map(Number)).map(([t, ...pose]) => ({ t, pose }));
  const errors = replayErrors(before.slice(120), await collect(track(`${folder}/board.mcap`)));
  expect(quantile(errors, 0.95)).toBeLessThan(0.005);
});

describe("a replay gives the board's poses again, at the board's times", () => {
  test('each one, from power-up', async () => {
    const scene = makeScene({ motion: 'waved' });
    const file = await recorded(await boardLines(scene, 2));
    expect(await worstReplayError(file, 0)).toBeLessThan(1e-6);
  });

  test('too short for the stations to name themselves, in the frame of the second one, after the timer has wrapped', async () => {
    const scene = { ...room, hidden: (t, _, station) => (station === 0 && t < 1) || (t > 1.2 && t < 48) };
    const file = await recorded(linesFrom(await boardLines(scene, 54, { stations: [] }), 52.2));
    expect(file.poses[0].t).toBeGreaterThan(52);
    expect(await worstReplayError(file)).toBeLessThan(SETTLED_ERROR);
  });

  test('across a darkness longer than the wrap', async () => {
    const scene = { ...room, hidden: (t) => t > 0.3 && t < 53 };
    expect(await worstReplayError(await recorded(await boardLines(scene, 58)), 57)).toBeLessThan(SETTLED_ERROR);
  });

  test('from the bytes of a deck, joined late and with a stretch missing', async () => {
    const all = linesFrom(await boardLines(makeScene({ version: 2, stationCount: 2, motion: 'walk' }), 8), 2.3);
    const file = await recorded(all.filter((text) => !(timeOfLine(text) > 4 && timeOfLine(text) < 5.7)));
    expect(file.losses.deckBytes).toBeGreaterThan(10_000);
    expect(await worstReplayError(file, 6.5)).toBeLessThan(SETTLED_ERROR);
  });
});

test('time goes on through a restart of the board', async () => {
  const { path } = await recorded([...lines, ...lines]);
  const warnings = [];
  const times = (await collect(track(path, { warn: (text) => warnings.push(text) }))).map(({ t }) => t);
  expect(times.length).toBeGreaterThan(whole.poses.length * 1.9);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(warnings).toEqual([expect.stringContaining('restarted')]);
});

test('counts each loss in the file, and a replay tells of it', async () => {
  const [pose, pulses] = ['pose', 'pulses'].map((kind) => lines.find((text) => text.startsWith(`$P1 ${kind} 3.`)));
  const file = await recorded(
    lines.filter((text) => text !== pose).map((text) => (text === pulses ? text.replace(',', ';') : text)),
  );
  expect(file.losses).toMatchObject({ damagedLines: 1, poses: 1, pulses: whole.pulses.length - file.pulses.length });
  const warnings = [];
  await collect(track(file.path, { warn: (text) => warnings.push(text) }));
  expect(warnings).toEqual([expect.stringMatching(/lost 1 damaged line, 1 pose, \d+ pulses? while/)]);
});

test('leaves an existing file alone, unless forced and the board is heard', async () => {
  const path = scratch('precious.mcap', 'precious');
  const options = { port: portOf([poseLines(0, 3)]), reconnect: false };
  await expect(record(path, options)).rejects.toThrow(/exists.*--force/);
  await expect(record(path, { ...options, port: portOf(['>']), force: true })).rejects.toThrow(NoAnswerError);
  await expect(record(path, { port: scratch('no-port'), force: true })).rejects.toThrow(InputError);
  expect(readFileSync(path, 'utf8')).toBe('precious');
  await record(path, { ...options, force: true });
  expect((await contentOf(path)).poses).toHaveLength(3);
  await expect(record(scratch('no/folder.mcap'), options)).rejects.toThrow(/folder does not exist/);
  expect(existsSync(scratch('no'))).toBe(false);
});

test('a file with poses and no raw light says so when it is tracked', async () => {
  const { path } = await recorded([line('setup engine=js clock=1000000'), poseLines(0, 3)]);
  await expect(collect(track(path))).rejects.toThrow(/no raw light.*native/);
});

describe('reading', () => {
  const bytes = readFileSync(whole.path);
  const read = async (content) => contentOf(await inputFrom('spoilt', [content]));

  test('any cut or changed byte gives only true poses, and a warning if not all; or a refusal in words', async () => {
    const truth = new Set(whole.poses.map((pose) => JSON.stringify(pose)));
    const property = fc.asyncProperty(fc.integer({ min: 1, max: bytes.length - 1 }), fc.boolean(), async (at, cut) => {
      const result = await read(cut ? bytes.subarray(0, at) : bytes.with(at, bytes[at] ^ 0x40)).catch((error) => error);
      if (result instanceof Error) return void expect(result).toBeInstanceOf(InputError);
      expect(result.poses.every((pose) => truth.has(JSON.stringify(pose)))).toBe(true);
      if (result.poses.length < whole.poses.length) expect(result.warnings).not.toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('goes on after a damaged chunk, and up to the zeros that a power cut leaves', async () => {
    const { chunkIndexes } = await openIndexed(whole.path);
    const [first, last] = [chunkIndexes[0], chunkIndexes.at(-1)].map(({ chunkStartOffset }) =>
      Number(chunkStartOffset),
    );
    const damaged = await read(Buffer.from(bytes).fill(7, first + 100, first + 104));
    expect([damaged.poses.at(-1), damaged.warnings]).toEqual([
      whole.poses.at(-1),
      [expect.stringMatching(/damaged in 1 place\./)],
    ]);
    const cut = await read(Buffer.from(bytes).fill(0, last));
    expect([cut.poses[0], cut.warnings]).toEqual([whole.poses[0], [expect.stringMatching(/damaged after/)]]);
  });

  test.each([
    [new Map(), {}, /another program/],
    [new Map([['pharos.version', '3']]), {}, /format version 3.*Update/],
    [new Map(), { compressChunk: (compressedData) => ({ compression: 'zstd', compressedData }) }, /is compressed/],
  ])('refuses a foreign, later or compressed file (%#)', async (metadata, options, words) => {
    const writable = new TempBuffer();
    const writer = new McapWriter({ writable, ...options });
    await writer.start({ profile: '', library: '' });
    const channelId = await writer.registerChannel({ topic: '/pose', schemaId: 0, messageEncoding: 'json', metadata });
    await writer.addMessage({ channelId, sequence: 0, logTime: 0n, publishTime: 0n, data: Buffer.from('{}') });
    await writer.end();
    await expect(contentOf(scratch('other.mcap', writable.get()))).rejects.toThrow(words);
  });
});
