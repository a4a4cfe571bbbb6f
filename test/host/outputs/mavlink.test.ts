import { expect, onTestFinished, test } from 'vitest';
import { JumpCounter } from '../../../host/outputs/mavlink/jumps.js';
import { openTargets } from '../../../host/outputs/targets.js';
import { until } from '../board/support.js';
import {
  CRC_EXTRA,
  mavlinkChecksum,
  mavlinkFrames,
  NOON,
  odometries,
  reportOf,
  UNSTATED,
  udpListener,
} from './support.js';

async function autopilot(targets = {}) {
  const listener = await udpListener();
  const output = await openTargets({ mavlink: listener.address, ...targets }, [undefined]);
  onTestFinished(output.close);
  return Object.assign(listener, { output });
}

async function sent(report) {
  const { output, packets } = await autopilot();
  output.send(report);
  await until(() => odometries(packets).length > 0);
  return odometries(packets)[0];
}

const sum = (values) => values.reduce((a, b) => a + b);

test('ODOMETRY has the frames that both autopilots take, and variances that sum to the squares of the sigmas', async () => {
  const message = await sent(reportOf({ t: 0.25 }));
  expect(message).toMatchObject({ frame: 20, childFrame: 12, estimator: 2, quality: 100, resets: 0 });
  expect(message.microseconds).toBe(BigInt(NOON) * 1_000_000n + 250_000n);
  expect(Math.sqrt(sum(message.poseVariances.slice(0, 3)))).toBeCloseTo(0.003, 7);
  expect(Math.sqrt(sum(message.poseVariances.slice(3)))).toBeCloseTo(0.006, 7);
  expect(message.velocityVariances.every((variance) => variance > 0)).toBe(true);
});

test('an ambiguous pose keeps its position, and has no orientation and no velocity', async () => {
  const message = await sent(reportOf({ pose: [1, 0, 0, 1, 0, 0, 0], flags: ['ambiguous'] }));
  expect([...message.q, ...message.velocity].every(Number.isNaN)).toBe(true);
  expect([message.position[0], message.quality]).toEqual([1, 50]);
  expect(message.poseVariances).toEqual([
    ...Array(3).fill(expect.closeTo(3e-6, 9)),
    ...Array(3).fill(expect.closeTo(9.87)),
  ]);
});

test('what a board does not state is unknown, and not zero', async () => {
  const { q, velocity, poseVariances, velocityVariances, quality } = await sent(reportOf(UNSTATED));
  expect([...velocity, ...poseVariances, ...velocityVariances].every(Number.isNaN)).toBe(true);
  expect([q[0], quality]).toEqual([1, 0]);
});

test('the heartbeat goes on with no pose, and the frames are numbered round', async () => {
  const { output, packets } = await autopilot({ mavlinkSystem: 7 });
  await until(() => packets.length === 2);
  for (const { system, component, payload } of mavlinkFrames(packets, 0))
    expect([system, component, ...payload.subarray(4, 9)]).toEqual([7, 197, 18, 8, 0, 3, 3]);
  for (let batch = 1; batch <= 6; batch++) {
    for (let i = 0; i < 50; i++) output.send(reportOf());
    await until(() => packets.length >= 2 + 50 * batch);
  }
  expect(packets.map((packet) => packet[4])).toEqual(packets.map((_, i) => i % 256));
});

test("it answers an autopilot's TIMESYNC with Unix time, after bytes that mean nothing", async () => {
  const listener = await autopilot();
  await until(() => listener.sender);
  const request = Buffer.from([0xfd, 9, 0, 0, 0, 1, 1, 111, 0, 0, ...Array(8).fill(0), 42, 0, 0]);
  request.writeUInt16LE(mavlinkChecksum([...request.subarray(1, 19), CRC_EXTRA[111]]), 19);
  const before = Date.now();
  for (const packet of [Buffer.from('hello'), request]) listener.socket.send(packet, listener.sender.port, '127.0.0.1');
  await until(() => mavlinkFrames(listener.packets, 111).length > 0);
  const [{ payload }] = mavlinkFrames(listener.packets, 111);
  const milliseconds = Number(payload.readBigInt64LE(0)) / 1e6;
  expect([payload.readBigInt64LE(8), milliseconds >= before - 1, milliseconds <= Date.now() + 2]).toEqual([
    42n,
    true,
    true,
  ]);
});

test('a TIMESYNC in MAVLink 1, as an autopilot sends before it has heard version 2, is answered too', async () => {
  const listener = await autopilot();
  await until(() => listener.sender);
  const request = Buffer.from([0xfe, 16, 0, 1, 1, 111, ...Array(8).fill(0), 43, ...Array(9).fill(0)]);
  request.writeUInt16LE(mavlinkChecksum([...request.subarray(1, 22), CRC_EXTRA[111]]), 22);
  listener.socket.send(request, listener.sender.port, '127.0.0.1');
  await until(() => mavlinkFrames(listener.packets, 111).length > 0);
  expect(mavlinkFrames(listener.packets, 111)[0].payload.readBigInt64LE(8)).toBe(43n);
});

const at = (t, x, changes = {}, more = {}) => reportOf({ t, pose: [x, 0, 0, 1, 0, 0, 0], ...changes }, more);
const FAST = { velocity: [8, 0, 0, 0, 0, 0] };
const MIRRORED = { pose: [0, 0, 0, 0.8, 0.6, 0, 0] };

test.each([
  ['fast flight', [at(0, 0, FAST), at(0.01, 0.08, FAST), at(0.06, 0.48, FAST)], 0],
  ['a step at rest', [at(0, 0), at(0.01, 0.1), at(0.02, 0.1)], 1],
  ['a step within its sigma', [at(0, 0, { sigma: 0.05 }), at(0.01, 0.1)], 0],
  ['a gap that ends where it began', [at(0, 0), at(3, 0.01)], 0],
  ['a gap that ends far away', [at(0, 0, FAST), at(3, 2, FAST)], 1],
  ['a turn in no time', [at(0, 0), at(0.01, 0, MIRRORED)], 1],
  [
    'a mirror image that was never sent',
    [at(0, 0), at(0.01, 0, { ...MIRRORED, flags: ['ambiguous'] }), at(0.02, 0)],
    0,
  ],
  ['a restart of the board', [at(5, 0), at(0, 0, {}, { restarts: 1 })], 1],
  ['motion, with no velocity stated', [at(0, 0, UNSTATED), at(0.01, 0.04, UNSTATED)], 0],
  ['a step, with no velocity stated', [at(0, 0, UNSTATED), at(0.01, 0.2, UNSTATED)], 1],
])('the reset counter after %s', (_, reports, resets) => {
  const counter = new JumpCounter();
  expect(reports.map((report) => counter.add(report)).at(-1)).toBe(resets);
});

test('a jump reaches the autopilot with the pose that made it', async () => {
  const { output, packets } = await autopilot();
  for (const report of [at(0, 0), at(0.01, 1), at(0.02, 1)]) output.send(report);
  await until(() => odometries(packets).length === 3);
  expect(odometries(packets).map(({ resets }) => resets)).toEqual([0, 1, 1]);
});
