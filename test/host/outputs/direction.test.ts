// A move ahead, left and up, and a turn to the left, arrive as such. Each consumer is read by its own convention, with
// three.js for the rotations, and answers in the order ahead, left, up.
import { fromBuffer } from 'osc-min';
import { Euler, Quaternion, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { poseWriter } from '../../../host/formats/pose-writer.js';
import { makePose } from '../../../host/math/pose.js';
import { fromMatrix, fromRotationVector, multiply } from '../../../host/math/quaternion.js';
import { DEGREE } from '../../../host/math/units.js';
import { scale } from '../../../host/math/vector.js';
import { openTargets } from '../../../host/outputs/targets.js';
import { until } from '../board/support.js';
import { odometries, reportOf, rosbridgeListener, udpListener } from './support.js';

const WORLDS = {
  room: { ahead: [1, 0, 0], left: [0, 1, 0], up: [0, 0, 1] },
  station: { ahead: [0, 0, 1], left: [1, 0, 0], up: [0, 1, 0] },
};
const MOVE = [0.5, 0.2, 0.1];
const [YAW, PITCH, ROLL] = [30, 20, 10].map((degrees) => degrees * DEGREE);
/** Turned left, and nose up. */
const NOSE = [Math.cos(YAW) * Math.cos(PITCH), Math.sin(YAW) * Math.cos(PITCH), Math.sin(PITCH)];
/** Banked to the left, its left side is this high. */
const LEFT_SIDE = -Math.sin(ROLL) * Math.cos(PITCH);

/** A vehicle's own x points ahead in either world. A person's rig starts out along the world's axes. */
function moved(kind, vehicle) {
  const { ahead, left, up } = WORLDS[kind];
  const inWorld = (parts) => [0, 1, 2].map((i) => parts[0] * ahead[i] + parts[1] * left[i] + parts[2] * up[i]);
  const start = vehicle ? fromMatrix([0, 1, 2].flatMap((i) => [ahead[i], left[i], up[i]])) : [1, 0, 0, 0];
  const turns = [scale(up, YAW), scale(left, -PITCH), scale(ahead, -ROLL)].map(fromRotationVector);
  const pose = makePose(inWorld(MOVE), [...turns, start].reduce(multiply));
  return reportOf({ pose, velocity: [...inWorld(scale(NOSE, 2)), ...up] }, { world: { kind } });
}

/** `axes` are the consumer's own vectors for ahead, left and up. */
function expectMoved(position, rotation, axes) {
  const [ahead, left, up] = axes.map((axis) => new Vector3(...axis));
  const read = (vector) => [ahead, left, up].map((axis) => vector.dot(axis));
  const close = (values) => values.map((value) => expect.closeTo(value, 5));
  expect(read(new Vector3(...position))).toEqual(close(MOVE));
  expect(read(ahead.clone().applyQuaternion(rotation))).toEqual(close(NOSE));
  expect(read(left.clone().applyQuaternion(rotation))[2]).toBeCloseTo(LEFT_SIDE, 5);
}

const wFirst = ([w, x, y, z]) => new Quaternion(x, y, z, w);
const UNITY = [
  [0, 0, 1],
  [-1, 0, 0],
  [0, 1, 0],
];

async function overUdp(option, report, count, more = {}) {
  const { packets, address } = await udpListener();
  const output = await openTargets({ [option]: address, ...more }, [undefined]);
  output.send(report);
  await output.close();
  await until(() => packets.length === count);
  return packets;
}

const oscOf = (packet) => {
  const { address, args } = fromBuffer(packet);
  return [address, ...args.map(({ value }) => value)];
};

describe.each(['room', 'station'])('in the world of a %s', (kind) => {
  const { ahead, left, up } = WORLDS[kind];

  test('MAVLink: forward, right and down, with the velocity along the body', async () => {
    const [{ position, q, velocity }] = odometries(await overUdp('mavlink', moved(kind, true), 2));
    expectMoved(position, wFirst(q), [
      [1, 0, 0],
      [0, -1, 0],
      [0, 0, -1],
    ]);
    expect(velocity.slice(0, 3)).toEqual([2, 0, 0].map((value) => expect.closeTo(value, 5)));
    expect(velocity[5]).toBeCloseTo(-Math.cos(PITCH) * Math.cos(ROLL), 5);
  });

  test('ROS: forward, left and up, in the odometry and in the transform', async () => {
    const server = await rosbridgeListener();
    const output = await openTargets({ ros: server.url }, [undefined]);
    await until(() => server.operations.length === 2);
    output.send(moved(kind, true));
    await until(() => server.on('/tf').length === 1);
    await output.close();
    const [[{ pose, twist }], [{ transforms }]] = [server.on('/pharos/odom'), server.on('/tf')];
    const { position: p, orientation: q } = pose.pose;
    expectMoved([p.x, p.y, p.z], new Quaternion(q.x, q.y, q.z, q.w), Object.values(WORLDS.room));
    expect(transforms[0].transform).toEqual({ translation: p, rotation: q });
    expect(twist.twist.linear).toEqual({ x: expect.closeTo(2), y: expect.closeTo(0), z: expect.closeTo(0) });
    expect(twist.twist.angular.z).toBeCloseTo(Math.cos(PITCH) * Math.cos(ROLL), 5);
  });

  test("VRChat: Unity's axes, and degrees about z, then x, then y", async () => {
    const [[first, ...position], [second, ...degrees]] = (
      await overUdp('osc', moved(kind), 2, { oscStyle: 'vrchat' })
    ).map(oscOf);
    expect([first, second]).toEqual(['/tracking/trackers/1/position', '/tracking/trackers/1/rotation']);
    expectMoved(position, new Quaternion().setFromEuler(new Euler(...scale(degrees, DEGREE), 'YXZ')), UNITY);
    expect(degrees[1]).toBeCloseTo(-30, 3);
  });

  test("VMC: Unity's axes, and w last", async () => {
    const [address, serial, ...values] = oscOf((await overUdp('osc', moved(kind), 1, { oscStyle: 'vmc' }))[0]);
    expect([address, serial]).toEqual(['/VMC/Ext/Tra/Pos', 'pharos']);
    expectMoved(values.slice(0, 3), new Quaternion(...values.slice(3)), UNITY);
  });

  test("plain OSC and the text formats: the world's own axes", async () => {
    const [, ...osc] = oscOf((await overUdp('osc', moved(kind), 1))[0]);
    const lineOf = (format) => poseWriter(format).line(moved(kind).pose);
    const [csv, tum] = [lineOf('csv').split(','), lineOf('tum').split(' ')].map((cells) =>
      cells.slice(1, 8).map(Number),
    );
    for (const pose of [osc, csv, JSON.parse(lineOf('jsonl')).pose])
      expectMoved(pose.slice(0, 3), wFirst(pose.slice(3)), [ahead, left, up]);
    expectMoved(tum.slice(0, 3), new Quaternion(...tum.slice(3)), [ahead, left, up]);
  });

  test('opentrack: centimetres left, up and back, and degrees right, up and left', async () => {
    const [packet] = await overUdp('opentrack', moved(kind), 1);
    const values = [0, 1, 2, 3, 4, 5].map((i) => packet.readDoubleLE(i * 8));
    expect(values).toEqual([20, 10, -50, -30, 20, 10].map((value) => expect.closeTo(value, 6)));
  });
});

describe("EE267's viewers, which level by the line BS", () => {
  function asViewed(pose, world) {
    const text = poseWriter('vrduino', { world: () => world }).line({ ...reportOf().pose, pose });
    const rows = text
      .trim()
      .split('\n')
      .map((row) => row.split(' '));
    const { BS = [0, 0], PS, QH, QC } = Object.fromEntries(rows.map(([name, ...cells]) => [name, cells.map(Number)]));
    const level = new Quaternion().setFromEuler(new Euler(BS[0] * DEGREE, 0, BS[1] * DEGREE));
    const position = new Vector3(...PS).applyQuaternion(level).divideScalar(1000).toArray();
    return {
      names: rows.map(([name]) => name),
      BS,
      position,
      optical: level.multiply(wFirst(QH)),
      inertial: wFirst(QC),
    };
  }

  test('under a station that looks down and hangs askew', () => {
    const levelFromStation = new Quaternion().setFromEuler(new Euler(-35 * DEGREE, 0, 12 * DEGREE));
    const inverse = levelFromStation.clone().invert();
    const { pose } = moved('station').pose;
    const q = inverse.clone().multiply(wFirst(pose.slice(3)));
    const seen = [...new Vector3(...pose).applyQuaternion(inverse).toArray(), q.w, q.x, q.y, q.z];
    const up = new Vector3(0, 127, 0).applyQuaternion(inverse).toArray();
    const { names, BS, position, optical, inertial } = asViewed(seen, { kind: 'station', up, mode: 1 });
    expect([names, BS]).toEqual([
      ['BS', 'PS', 'QH', 'QC'],
      [-35, 12, 1],
    ]);
    for (const rotation of [optical, inertial]) expectMoved(position, rotation, Object.values(WORLDS.station));
  });

  test("a room's z is their y, and a station that has not told its tilt gets no BS", () => {
    const { position } = asViewed([0, 0, 1, 1, 0, 0, 0], { kind: 'room', up: [0, 0, 1] });
    expect(position).toEqual([0, 1, 0].map((value) => expect.closeTo(value, 6)));
    expect(asViewed([0, 0, 1, 1, 0, 0, 0], { kind: 'station' }).names).toEqual(['PS', 'QH', 'QC']);
  });
});
