import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { readPoses } from '../../../../host/board/live/poses.js';
import { record } from '../../../../host/board/record.js';
import { openVirtualBoard } from '../../../../host/board/virtual/virtual-board.js';
import { boardsOf } from '../../../../host/cli/port-options.js';
import { readMcap } from '../../../../host/formats/mcap/reader.js';
import { distance } from '../../../../host/math/vector.js';
import { describeLosses } from '../../../../host/model/losses.js';
import { forwardPoses } from '../../../../host/outputs/forward.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';
import { track } from '../../../../host/track/track.js';
import { useScratch } from '../../../support/scratch.js';
import { boardLines, contentOf, openIndexed, portOf } from '../../formats/mcap/support.js';
import { odometries, udpListener } from '../../outputs/support.js';
import { collect, line, poseLines, until } from '../support.js';

const scratch = useScratch();
const ROOM = line('known 0 model=1 place=0,0,2,1,0,0,0') + line('setup known=1');
const OTHER_ROOM = line('known 0 model=1 place=0,0,3,1,0,0,0') + line('setup known=1');
const once = { reconnect: false };

async function heard(options) {
  const warnings = [];
  const poses = await collect(readPoses({ ...once, ...options, warn: (text) => warnings.push(text) }));
  return { poses, warnings };
}

test("several boards come under their names on the host's clock, whatever their own clocks say", async () => {
  const before = Date.now() / 1000;
  const ports = { young: portOf([ROOM, poseLines(0, 3)]), old: portOf([ROOM, poseLines(1e6, 3)]) };
  const { poses, warnings } = await heard({ ports });
  expect(poses.map(({ board }) => board).sort()).toEqual(['old', 'old', 'old', 'young', 'young', 'young']);
  for (const { t } of poses) expect([t > before - 0.02, t < Date.now() / 1000 + 0.002]).toEqual([true, true]);
  expect(warnings).toEqual([]);
  expect((await heard({ ports, time: 'board' })).poses.map(({ t }) => Math.floor(t))).toContain(8333);
});

test('boards that were given different rooms get one warning', async () => {
  const statuses = line('status 1 fix') + line('status 2 fix');
  const { warnings } = await heard({ ports: { a: portOf([ROOM, statuses]), b: portOf([OTHER_ROOM, statuses]) } });
  expect(warnings).toEqual([expect.stringMatching(/(a and b|b and a) may not share a world frame/)]);
});

test('a board that cannot be opened ends the others too', async () => {
  await expect(heard({ ports: { a: 'sim', b: scratch('ttyACM9') } })).rejects.toThrow(/there is no port/);
});

test('ports are named on the command line, and no name or device may come twice', async () => {
  expect(boardsOf({ port: ['/dev/serial/by-id/a=b'] })).toEqual({ port: '/dev/serial/by-id/a=b' });
  expect(boardsOf({ port: ['left=COM3', 'sim:room'] }).ports).toEqual({ left: 'COM3', board2: 'sim:room' });
  expect(() => boardsOf({ port: ['a=sim', 'a=sim'] })).toThrow(/two boards are called a/);
  await expect(heard({ ports: { a: scratch('tty'), b: scratch('tty') } })).rejects.toThrow(/given twice/);
  await expect(heard({ ports: { 'my board': 'sim' } })).rejects.toThrow(/cannot be called "my board"/);
});

test('the virtual board states sigma and velocity from the first pose, and is predicted to after now', async () => {
  const seen = [];
  let before = Date.now() / 1000;
  for await (const pose of readPoses({ port: 'sim', time: 'host', predict: 0.2 })) {
    expect([pose.t >= before + 0.199, pose.t <= Date.now() / 1000 + 0.202]).toEqual([true, true]);
    expect([pose.sigma > 0.1, pose.velocity.length, pose.flags.includes('rough')]).toEqual([true, 6, true]);
    before = pose.t - 0.2;
    if (seen.push(pose) === 5) break;
  }
});

test("a rig's own body is reported, unless another is given", async () => {
  const scene = makeScene({ motion: 'waved' });
  const rig = { ...scene.rig, body: [0, 0, 0.3, 1, 0, 0, 0] };
  const port = () => openVirtualBoard({ scene: { ...scene, rig }, seconds: 1, speed: Number.POSITIVE_INFINITY });
  const [tip, origin] = [await heard({ port }), await heard({ port, body: [0, 0, 0, 1, 0, 0, 0] })];
  expect(distance(tip.poses.at(-1).pose, origin.poses.at(-1).pose)).toBeCloseTo(0.3, 6);
});

describe('a board that states no sigma and no velocity', () => {
  const port = portOf([ROOM, poseLines(0, 100)]);

  test('is not predicted', () =>
    expect(heard({ port, predict: 0.01 })).rejects.toThrow(/cannot be predicted.*pharos flash/));

  test('gets a warning only where that matters', async () => {
    expect((await heard({ port, skip: ['ambiguous'] })).warnings).toEqual([]);
    expect((await heard({ port, skip: ['rough'] })).warnings).toEqual([expect.stringMatching(/ever skipped as rough/)]);
  });
});

test("skip and body reach a robot, which is told once that a station's world leans and that there is no sigma", async () => {
  const { address, packets } = await udpListener();
  const flagged = line('pose 0.02 0 0 0 1 0 0 0 0.000035 8 2 2');
  const warnings = [];
  const summary = await forwardPoses({
    ...once,
    port: portOf([line('setup'), poseLines(0, 2), flagged]),
    mavlink: address,
    skip: ['ambiguous'],
    body: [0, 0.3, 0, 1, 0, 0, 0],
    warn: (text) => warnings.push(text),
  });
  await until(() => odometries(packets).length >= 2);
  expect(odometries(packets).map(({ position }) => position[2])).toEqual([-0.5, -0.5]);
  expect(summary).toMatchObject({ poses: 2, boards: [{ leftOut: 1 }] });
  expect(warnings).toEqual([expect.stringMatching(/leans/), expect.stringMatching(/sent as unknown/)]);
});

describe('recording', async () => {
  const lines = await boardLines(makeScene({ motion: 'waved' }), 1.5);

  test('an unplugging is told and counted, and the replay keeps its length', async () => {
    const [path, news, ending] = [scratch('unplugged.mcap'), [], new AbortController()];
    let opened = 0;
    const port = async () => {
      if (++opened === 2) await sleep(300);
      if (opened === 3) ending.abort();
      return portOf(opened < 3 ? lines : [])();
    };
    const { losses } = await record(path, { port, signal: ending.signal, onNews: (text) => news.push(text) });
    expect(news.filter((text) => /restarted, and was not heard for/.test(text))).toHaveLength(1);
    expect(describeLosses(losses)).toMatch(/ s in 2 outages with 1 restart of the board$/);
    const entries = (await collect(readMcap(path))).flat();
    const { seconds } = entries.find(({ message }) => message.outage).message.outage;
    const recorded = entries.filter(({ message }) => message.kind === 'pose').map((entry) => entry.seconds);
    const replayed = (await collect(track(path))).map(({ t }) => t);
    const gapOf = (times) => Math.max(...times.slice(1).map((time, i) => time - times[i]));
    expect(seconds).toBeGreaterThan(0.45);
    expect(gapOf(recorded)).toBeGreaterThan(seconds);
    expect(gapOf(replayed)).toBeCloseTo(gapOf(recorded), 1);
  });

  test('several boards go into one file of version 2, from which each replays alone', async () => {
    const path = scratch('two.mcap');
    const ports = { whole: portOf(lines), half: portOf(lines.slice(0, lines.length / 2)) };
    const { poses, boards } = await record(path, { ...once, ports });
    const channels = [...(await openIndexed(path)).channelsById.values()];
    expect(channels.map(({ topic }) => topic)).toEqual(expect.arrayContaining(['/whole/pose', '/half/pulses', '/tf']));
    expect(new Set(channels.map(({ metadata }) => metadata.get('pharos.version')))).toEqual(new Set(['2']));
    expect((await contentOf(path, { everyBoard: true })).poses).toHaveLength(poses);
    for (const [device, share] of Object.entries(boards)) {
      expect((await contentOf(path, { device })).poses).toHaveLength(share.poses);
      expect(Math.abs((await collect(track(path, { device }))).length - share.poses)).toBeLessThan(4);
    }
    await expect(collect(track(path))).rejects.toThrow(
      /holds the boards whole, half. Choose one, as in --device whole/,
    );
    await expect(contentOf(path, { device: 'third' })).rejects.toThrow(/none called third/);
  });
});
