// A pose with no flag is right.
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readPoseStream } from '../../../host/formats/pose-stream.js';
import { readStations } from '../../../host/formats/stations-file.js';
import { positionOf } from '../../../host/math/pose.js';
import { Random } from '../../../host/math/random.js';
import { mean, median, rms } from '../../../host/math/statistics.js';
import { distance, norm, subtract } from '../../../host/math/vector.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { faultyScene, isWrong, quietPoses } from '../../support/fault-mixes.js';
import { leanOf, openLog } from '../../support/inertial.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { between, column, jumpsOf, largest, posesOf, quiet, trackScene, unflagged } from '../../support/tracking.js';

const casePath = (path) => fileURLToPath(new URL(`../../cases/${path}`, import.meta.url));
const trackCase = (name, light, files) =>
  posesOf(
    casePath(`${name}/${light}`),
    Object.fromEntries(Object.entries(files).map(([key, file]) => [key, casePath(`${name}/${file}`)])),
  );
const distancesFrom = (poses, point) => poses.map(({ pose }) => distance(positionOf(pose), point));

describe('light that misleads', () => {
  it('flags the poses of a rig that is 5 % too large', async () => {
    const poses = await trackCase('rig-5-percent', 'pulses.csv.gz', { rig: 'rig.json', stations: 'stations.yaml' });
    expect(poses.length).toBeGreaterThan(1300);
    expect(quiet(poses)).toEqual([]);
  });

  it('flags the poses under a station that has turned by a degree', async () => {
    const poses = await trackCase('bumped-station', 'pulses.csv.gz', { stations: 'stations.yaml' });
    expect(poses.length).toBeGreaterThan(1300);
    expect(quiet(poses).length).toBeLessThan(5);
  });

  it('keeps to the truth among echoes, or says that it is rough', async () => {
    const truth = await readPoseStream(casePath('echoes/truth.csv.gz'));
    const poses = await trackCase('echoes', 'deck.bin', { stations: 'stations.yaml' });
    const sure = poses.filter(({ flags }) => !flags.includes('rough'));
    const errors = sure.map(({ t, pose }) =>
      distance(positionOf(pose), positionOf((truth.find((row) => row.t >= t) ?? truth.at(-1)).pose)),
    );
    expect(sure.length).toBeGreaterThan(500);
    expect(Math.max(...errors)).toBeLessThan(0.06);
  });

  it('goes on when echoes reach a deck as sweeps of their own', async () => {
    const scene = makeScene({ version: 2, stationCount: 2, motion: 'walk', seed: 2, faults: { echoShare: 0.05 } });
    const poses = quiet(await trackScene(scene, 10));
    expect(poses.length).toBeGreaterThan(1200);
    expect(largest(poses, 'mm')).toBeLessThan(40);
  });

  it("is not moved by a second station's one false hit", async () => {
    const poses = await trackCase('one-false-hit', 'light.csv.gz', { rig: 'rig.json', stations: 'room.yaml' });
    expect(quiet(poses).length).toBeGreaterThan(400);
    expect(rms(distancesFrom(poses, [0.21, -0.13, -1.4]))).toBeLessThan(0.001);
  });

  it('flags a rig that was spun and caught, until it fits again', async () => {
    const poses = await trackCase('spin-and-catch', 'light.csv.gz', { rig: 'rig.json', stations: 'room.yaml' });
    const caught = quiet(between(poses, 4.5, 10));
    expect(caught.length).toBeGreaterThan(50);
    expect(Math.max(...distancesFrom(caught, [0.2, -0.2, -1.4]))).toBeLessThan(0.01);
  });

  it('stays in conflict after a bump, though the rays meet again', async () => {
    const poses = await trackScene(faultyScene(1750, 30), 30);
    expect(quiet(between(poses, 0, 6)).length).toBeGreaterThan(900);
    expect(largest(between(poses, 7, 30), 'mm')).toBeGreaterThan(100);
    expect(between(poses, 6.5, 30).filter(({ flags }) => !flags.includes('conflict'))).toEqual([]);
  });

  it('doubts a settled mirror image again once the diodes show larger errors', async () => {
    const poses = quiet(await trackScene(faultyScene(5431, 30), 30));
    expect(between(poses, 0.8, 30).filter(isWrong)).toEqual([]);
  });

  it.each([
    ...[2, 21, 31, 50, 51, 57, 87, 169].map((seed) => ['many faults', seed]),
    ...[1076, 2120, 2864].map((seed) => ['a turned station whose rays meet the other', seed]),
    ...[71, 891, 1653, 1702, 4678, 5962].map((seed) => ['a leap to a bumped station', seed]),
    ...[220, 465, 2050].map((seed) => ['a scaled rig that loses its second station', seed]),
    ...[547, 847, 1483].map((seed) => ['diodes that fake the mirror image', seed]),
    ['a turn that two diodes cannot see', 1957],
    ["an echo as a second station's only hit", 9053],
  ])('gives no wrong pose without a flag, with %s (mix %d)', async (_, seed) => {
    const { all, quiet: poses } = await quietPoses(seed, 30);
    expect(all).toBeGreaterThan(2000);
    expect(poses.filter(isWrong)).toEqual([]);
  });
});

describe.each(['tracked', 'refined', 'rigid'])('what %s states', (method) => {
  it('has a velocity and sigmas that cover its errors', async () => {
    const scene = makeScene({ motion: 'waved', faults: { diodeError: 1.5e-4, calibrationError: 3e-4 } });
    const poses = between(await trackScene(scene, 8, { method }), 1, 8).filter(({ degrees }) => degrees < 20);
    expect(mean(poses.map(({ mm, sigma }) => Number(mm < 3000 * sigma)))).toBeGreaterThan(0.95);
    expect(mean(poses.map(({ degrees, sigmaRotation }) => Number(degrees < 172 * sigmaRotation)))).toBeGreaterThan(0.9);
    expect(median(column(poses, 'sigma'))).toBeLessThan(0.012);
    const errors = poses.map(({ t, velocity }) => {
      const step = subtract(positionOf(scene.motion(t + 0.001)), positionOf(scene.motion(t)));
      return norm(step.map((metres, axis) => metres / 0.001 - velocity[axis]));
    });
    expect(median(errors)).toBeLessThan(method === 'tracked' ? 0.05 : 0.15);
  });
});

describe.skipIf(lacksData())('real light', () => {
  it.each(['lh1_flight', 'lh2_flight'])('never lets the mirror image of %s pass', async (name) => {
    const log = await openLog(name);
    const both = log.score(await log.track());
    expect(quiet(both).length / both.length).toBeGreaterThan(0.9);
    expect(mean(both.map(({ mm, sigma }) => Number(mm < 3000 * sigma)))).toBeGreaterThan(0.95);
    expect(median(column(both, 'sigma')) * 1000).toBeLessThan(3 * median(column(both, 'mm')));

    const keep = (_t, _diode, station) => station === 0;
    const alone = await log.track({ keep });
    expect(alone.length).toBeGreaterThan(1500);
    expect(unflagged([...both, ...alone]).filter((pose) => leanOf(pose) > 50)).toEqual([]);
    const upright = await log.track({ keep, rig: { upright: true } });
    expect(unflagged(upright).length / upright.length).toBeGreaterThan(0.9);
    expect(unflagged(upright).filter((pose) => leanOf(pose) > 50)).toEqual([]);
  });

  it.each(['lh1_carried', 'lh2_carried'])('takes no poor stations file for a bump, in %s', async (name) => {
    const folder = dataPath(`bitcraze-imu/${name}`);
    for (const imu of [false, `${folder}/imu.csv`]) {
      const setup = { rig: 'lighthouse-deck', stations: `${folder}/system-config.yaml`, imu };
      const poses = await posesOf(`${folder}/angles.csv`, setup);
      expect(poses.at(-1).flags).not.toContain('conflict');
    }
  });

  it.each([
    ['lh1_carried', 2200],
    ['lh2_carried', 11000],
  ])('blames no station for good when %s loses hits at random', async (name, least) => {
    const log = await openLog(name);
    for (let seed = 1; seed <= 8; seed++) {
      const random = new Random(seed);
      const poses = await log.track({ keep: () => random.uniform() > 0.03 });
      expect(quiet(poses).length).toBeGreaterThan(least);
    }
  });

  it('makes no unflagged jump when a tracker is spun and caught', async () => {
    const placed = await readStations(dataPath('libsurvive-v2/tracker-bad-tracking.config.json'));
    const stations = placed.map((station) => ({ ...station, worldFromStation: undefined }));
    const jumps = jumpsOf(
      await posesOf(dataPath('libsurvive-v2/tracker-bad-tracking.rec.gz'), { stations, imu: false }),
    );
    expect(jumps.length).toBeGreaterThan(200);
    expect(largest(jumps, 'mm')).toBeLessThan(30);
  });
});
