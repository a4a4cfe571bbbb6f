// The interpreted engine's own source on Node, with bursts cut from simulated light.
import { expect, it, vi } from 'vitest';
import { interpretedSettings } from '../../../host/board/flash/interpreted-settings.js';
import { planFirmware } from '../../../host/board/flash/plan.js';
import { compose, invert, makePose, positionOf, rotationOf, transformPoint } from '../../../host/math/pose.js';
import { angleBetween, fromRotationVector } from '../../../host/math/quaternion.js';
import { rms } from '../../../host/math/statistics.js';
import { distance } from '../../../host/math/vector.js';
import { makeScene, simulateEdges } from '../../../host/simulate/lighthouse/index.js';

const BURST_SECONDS = 0.06;
const board = vi.hoisted(() => ({ poses: [], lines: [] }));
vi.mock('../../../firmware/espruino/console.js', () => ({ say: (line) => board.lines.push(line) }));
vi.mock('../../../firmware/espruino/module.js', () => ({
  tracker: { '#onpose': true },
  emitPose: (t, values) => board.poses.push({ t, pose: values.slice(0, 7), flags: values[9] }),
}));

/** `clockRate` is that of a setWatch clock; left out, the timer captures. */
async function play(scene, { seconds = 3, clockRate = undefined, rig = scene.rig } = {}) {
  vi.resetModules();
  Object.assign(board, { poses: [], lines: [] });
  vi.stubGlobal('SETTINGS', { interpreted: interpretedSettings(planFirmware({ engine: 'js', rig })) });
  const { interpretedEngine } = await import('../../../firmware/espruino/interpreted/engine.js');
  const edges = [...simulateEdges(scene, { seconds })].filter(({ sensor, lit }) => !clockRate || lit || sensor === 0);
  let now = 0;
  let onBurst = (_burst, _origin) => {};
  const capture = (next) => {
    onBurst = next;
  };
  interpretedEngine(() => ({
    rates: [1, 0.8, 1.25, 0.6],
    hertz: 1,
    noise: 35e-6,
    leadingOnly: !!clockRate,
    capture,
    gaps: () => 0,
    seconds: () => now,
  })).start();
  await new Promise((resolve) => setTimeout(resolve));
  for (now = BURST_SECONDS; now < seconds; now += BURST_SECONDS) {
    const burst = [[], [], [], []];
    for (const { time, sensor } of edges)
      if (time > now - BURST_SECONDS && time <= now) burst[sensor].push(time * (clockRate ?? 1));
    onBurst(burst, 0);
  }
  return board.poses;
}

const still = (options = {}) => makeScene({ motion: 'still', range: 1.4, distortion: false, ...options });
const errors = (poses, truth) => poses.map(({ pose }) => distance(positionOf(pose), positionOf(truth)));

/** Two stations half a metre apart, the first at the origin. */
function pairScene(hidden) {
  const { stations } = still({ stationCount: 2 });
  stations.forEach((station, index) => {
    station.worldFromStation = [index / 2, 0, 0, 1, 0, 0, 0];
  });
  return { ...still(), stations, hidden };
}

it('solves every burst, about as well as least squares', async () => {
  const scene = still();
  const poses = await play(scene);
  expect(poses).toHaveLength(49);
  expect(rms(errors(poses, scene.motion(0)))).toBeLessThan(0.002);
  expect(poses.every(({ pose }) => angleBetween(rotationOf(pose), rotationOf(scene.motion(0))) < 0.02)).toBe(true);
});

it('states the instant between its two sweeps', async () => {
  const scene = { ...still(), motion: (t) => compose([0, 0, -t / 5, 1, 0, 0, 0], still().motion(0)) };
  const poses = await play(scene);
  const bias = poses.reduce((sum, { t, pose }) => sum + pose[2] - scene.motion(t)[2], 0) / poses.length;
  expect(Math.abs(bias)).toBeLessThan(0.001);
});

it.each([0.55, 0.7, 1, 1.45])('takes leading edges from a clock that runs at %f of its rate', async (clockRate) => {
  const poses = await play(still(), { clockRate });
  expect(poses.length).toBeGreaterThan(40);
  expect(rms(errors(poses, still().motion(0)))).toBeLessThan(0.003);
});

it('gives the pose of a flat rig whose plane is not z = 0', async () => {
  const movedFromRig = makePose([0.01, 0.02, 0.03], fromRotationVector([0.4, -0.9, 0.2]));
  const rig = {
    sensors: still().rig.sensors.map(({ position }) => ({ position: transformPoint(movedFromRig, position) })),
  };
  const truth = compose(still().motion(0), invert(movedFromRig));
  const poses = await play(still(), { rig });
  expect(rms(errors(poses, truth))).toBeLessThan(0.003);
  expect(angleBetween(rotationOf(poses[9].pose), rotationOf(truth))).toBeLessThan(0.02);
});

it.each([0, 1])('never changes its frame when station %i is hidden for a while', async (gone) => {
  const poses = await play(
    pairScene((t, _, station) => station === gone && t > 1 && t < 6),
    { seconds: 7 },
  );
  expect(Math.max(...errors(poses, poses[0].pose))).toBeLessThan(0.01);
  expect(poses.at(-1).t).toBeGreaterThan(6.8);
});

it('flags a board that it cannot tell from its mirror image', async () => {
  const flagsAt = async (range) => (await play(still({ range }))).map(({ flags }) => flags);
  expect(new Set(await flagsAt(0.8))).toEqual(new Set([1]));
  expect((await flagsAt(5)).filter((flags) => flags === 3).length).toBeGreaterThan(40);
});

it.each([
  ['dark', { hidden: () => true }],
  ['hidden', { hidden: (_, sensor) => sensor === 2 }],
  ['hidden', { reflections: ({ sensor }) => (sensor === 1 ? [0.1] : []) }],
])('gives no pose and says %s', async (state, fault) => {
  expect(await play({ ...still(), ...fault })).toEqual([]);
  expect(board.lines.filter((line) => line.startsWith('status')).map((line) => line.split(' ')[2])).toEqual([
    state,
    state,
  ]);
});

it('gives no pose for diodes that are listed across one another', async () => {
  const [a, b, c, d] = still().rig.sensors;
  expect(await play(still(), { rig: { sensors: [b, a, c, d] } })).toEqual([]);
  expect(board.lines.at(-1)).toMatch(/misfit/);
});
