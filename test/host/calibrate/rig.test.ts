import { expect, it } from 'vitest';
import { calibrateRig } from '../../../host/calibrate/rig/calibrate-rig.js';
import { Random } from '../../../host/math/random.js';
import { scale, unit } from '../../../host/math/vector.js';
import { BUILT_IN_RIGS } from '../../../host/model/built-in-rigs.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { diodeErrors, hurried, roughened, walkOf } from '../../support/simulated-walk.js';

const drawn = BUILT_IN_RIGS.vrduino;
const built = roughened(drawn, 0.0015, 7);

function expectCovered(errors, { sensors }, most) {
  expect(Math.max(...errors)).toBeLessThan(most);
  for (const [i, error] of errors.entries()) expect(error).toBeLessThan(3 * sensors[i].sigma);
}

it('finds shape and size with two known stations', () => {
  const scene = hurried(makeScene({ stationCount: 2, motion: 'walk', rig: built }), 2);
  const { rig, summary } = calibrateRig(walkOf(scene, 4, { rig: drawn, stations: scene.stations }));
  expect(summary.scaleFrom).toBe('stations');
  expect(rig.sensors[0].normal).toEqual([0, 0, 1]);
  expectCovered(diodeErrors(rig, built), summary, 1e-4);
});

it('finds the shape with one station, even of a board so warped that its mirrored poses fit better', () => {
  const warped = roughened(drawn, 0.003, 9);
  const scene = makeScene({ seed: 9, motion: 'waved', rig: warped });
  const { rig, summary } = calibrateRig(walkOf(scene, 5, { rig: drawn }));
  expect(summary.scaleFrom).toBe('rig');
  expectCovered(diodeErrors(rig, warped, { freeScale: true }), summary, 3e-4);
});

it('leaves a diode that never saw light where it was', () => {
  const random = new Random(3);
  const sensors = Array.from({ length: 7 }, () => ({ position: scale(unit(random.normalVector()), 0.06) }));
  const rough = roughened({ sensors }, 0.001, 1);
  const scene = makeScene({ stationCount: 2, motion: 'walk', rig: { sensors } });
  const { rig, summary } = calibrateRig(
    walkOf({ ...hurried(scene, 2), hidden: (_, sensor) => sensor === 6 }, 3, { rig: rough }),
  );
  expect(rig.sensors[6]).toEqual(rough.sensors[6]);
  expect(summary.sensors[6]).toMatchObject({ sigma: null, hits: 0 });
  expect(summary.warnings.join()).toMatch(/left unmoved: diode 6\./);
  const [solved, exact] = [rig.sensors, sensors].map((all) => ({ sensors: all.slice(0, 6) }));
  expectCovered(diodeErrors(solved, exact, { freeScale: true }), summary, 1e-4);
});

it.each([1, 2])('refuses a rig at rest before %i stations', (stationCount) => {
  const walk = walkOf(makeScene({ stationCount, rig: built }), 2, { rig: drawn });
  expect(() => calibrateRig(walk)).toThrow(/motion is too poor/);
});

it('refuses diodes in another order', () => {
  const swapped = { sensors: [1, 0, 2, 3].map((sensor) => drawn.sensors[sensor]) };
  expect(() => calibrateRig(walkOf(makeScene({ motion: 'waved' }), 2, { rig: swapped }))).toThrow(/does not match/);
});
