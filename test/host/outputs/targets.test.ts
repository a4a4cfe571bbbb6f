import { once } from 'node:events';
import { fromBuffer } from 'osc-min';
import { expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '../../../host/errors.js';
import { openTargets } from '../../../host/outputs/targets.js';
import { until } from '../board/support.js';
import { NOON, odometries, reportOf, rosbridgeListener, UNSTATED, udpListener } from './support.js';

async function opened(targets, names = [undefined]) {
  const warnings = [];
  const output = await openTargets({ ...targets, warn: (text) => warnings.push(text) }, names);
  onTestFinished(output.close);
  /** Sends a pose every few milliseconds until the condition holds. */
  const sendUntil = (condition, report = reportOf()) => until(() => condition() || void output.send(report));
  return { ...output, warnings, sendUntil };
}

const diagonal = (covariance) => [0, 1, 2, 3, 4, 5].map((axis) => covariance[axis * 7]);

test('a UDP consumer that is absent is reported once, and gets poses when it is back', async () => {
  const gone = await udpListener();
  const { warnings, sendUntil } = await opened({ osc: gone.address });
  await gone.close();
  let sent = 0;
  await sendUntil(() => warnings.length > 0 && sent++ > 10);
  const { packets } = await udpListener(gone.port);
  await sendUntil(() => packets.length > 0);
  expect(warnings).toEqual([expect.stringMatching(/packets to 127.*nothing listens there/)]);
});

test('rosbridge may be absent at first and restart later: topics are advertised anew, and no old pose is sent', async () => {
  const first = await rosbridgeListener();
  await first.close();
  const { warnings, send, sendUntil } = await opened({ ros: first.url });
  for (let start = 0; start < 2; start++) {
    send(reportOf({ t: -1 }));
    const server = await rosbridgeListener(first.port);
    await sendUntil(() => server.on('/tf').length > 0);
    await server.close();
    expect(server.operations.slice(0, 3)).toMatchObject([
      { op: 'advertise', topic: '/pharos/odom', type: 'nav_msgs/Odometry' },
      { op: 'advertise', topic: '/tf', type: 'tf2_msgs/TFMessage' },
      {
        op: 'publish',
        msg: { header: { stamp: { sec: NOON, nanosec: 0 }, frame_id: 'map' }, child_frame_id: 'base_link' },
      },
    ]);
  }
  expect(warnings).toEqual([expect.stringMatching(/rosbridge at ws:.*cannot be reached \(ECONNREFUSED\)/)]);
});

test('a rosbridge that stops reading is reported once, and misses poses until it reads again', async () => {
  const server = await rosbridgeListener();
  const { warnings, send, sendUntil } = await opened({ ros: server.url });
  await until(() => server.operations.length === 2);
  const [client] = server.server.clients;
  client.pause();
  while (warnings.length === 0) send(reportOf());
  send(reportOf({ t: 1 }));
  client.resume();
  const latest = () => server.operations.at(-1).msg?.transforms?.[0].header.stamp.sec;
  await sendUntil(() => latest() === NOON + 2, reportOf({ t: 2 }));
  expect(server.on('/pharos/odom').some(({ header }) => header.stamp.sec === NOON + 1)).toBe(false);
  expect(warnings).toEqual([expect.stringMatching(/does not keep up/)]);
});

test('a rosbridge that sends nonsense and then hangs for good gets a new connection', async () => {
  const server = await rosbridgeListener();
  const { warnings, send, sendUntil } = await opened({ ros: server.url });
  await until(() => server.operations.length === 2);
  const [client] = server.server.clients;
  for (const nonsense of ['<html>', 'null', '{"op":"png"}', Buffer.from([255, 0])]) client.send(nonsense);
  client.ping();
  await once(client, 'pong');
  client.pause();
  while (warnings.length === 0) send(reportOf());
  const later = performance.now() + 6000;
  const clock = vi.spyOn(performance, 'now').mockReturnValue(later);
  send(reportOf());
  clock.mockRestore();
  await sendUntil(() => server.operations.length > 4);
  expect([server.operations[2].op, warnings.length]).toEqual(['advertise', 1]);
});

test('ROS gets a huge variance for what is unknown, and no transform of an ambiguous pose', async () => {
  const server = await rosbridgeListener();
  const { send } = await opened({ ros: server.url, rosFrames: ['room', 'tool'] }, ['left', 'right']);
  await until(() => server.operations.length === 3);
  send(reportOf({ board: 'left', flags: ['ambiguous'] }));
  send(reportOf({ board: 'right', ...UNSTATED }));
  await until(() => server.on('/tf').length > 0);
  const [[ambiguous], [unstated]] = [server.on('/pharos/left/odom'), server.on('/pharos/right/odom')];
  expect(diagonal(ambiguous.pose.covariance)).toEqual([...Array(3).fill(expect.closeTo(3e-6, 9)), 1e6, 1e6, 1e6]);
  for (const { covariance } of [ambiguous.twist, unstated.pose, unstated.twist])
    expect(diagonal(covariance)).toEqual(Array(6).fill(1e6));
  expect(server.on('/tf')).toMatchObject([
    { transforms: [{ header: { frame_id: 'room' }, child_frame_id: 'right/tool' }] },
  ]);
});

test.each([
  ['pharos', ['/pharos/foot/pose', '/pharos/head/pose']],
  ['vrchat', ['2/position', '2/rotation', 'head/position', 'head/rotation'].map((end) => `/tracking/trackers/${end}`)],
])('OSC in the style %s tells several boards apart', async (oscStyle, addresses) => {
  const { packets, address } = await udpListener();
  const { send } = await opened({ osc: address, oscStyle }, ['head', 'hip', 'foot']);
  for (const board of ['foot', 'head']) send(reportOf({ board }));
  await until(() => packets.length === addresses.length);
  expect(packets.map((packet) => fromBuffer(packet).address)).toEqual(addresses);
});

test('each autopilot gets its own board alone', async () => {
  const [a, b] = [await udpListener(), await udpListener()];
  const { send } = await opened({ mavlink: [`a=${a.address}`, `b=${b.address}`] }, ['a', 'b']);
  for (const [x, board] of ['a', 'b', 'a', 'b'].entries()) send(reportOf({ board, pose: [x, 0, 0, 1, 0, 0, 0] }));
  const xs = () => [a, b].map(({ packets }) => odometries(packets).map(({ position }) => position[0]));
  await until(() => xs().flat().length >= 4);
  expect(xs()).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test.each([
  [(address) => ({ mavlink: address }), /takes one board. Say which, as in --mavlink a=/],
  [(address) => ({ opentrack: `c=${address}` }), /no board is called c/],
  [(address) => ({ mavlink: [`a=${address}`, `b=${address}`] }), /twice/],
  [(address) => ({ mavlink: `a=${address}`, mavlinkSystem: 256 }), /from 1 to 255/],
  [(address) => ({ ros: address }), /such as ws:/],
  [(address) => ({ ros: `ws://${address}`, rosFrames: ['map'] }), /not two ROS frames/],
  [() => ({ oscStyle: 'vmc' }), /--osc-style needs --osc/],
])('targets that cannot be meant are refused (%#)', async (targetsOf, words) => {
  const error = await openTargets(targetsOf((await udpListener()).address), ['a', 'b']).catch((fault) => fault);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(words)]);
});
