// What goes wrong in front of a camera, each as a seeded set of corners.
import { calibrateCamera } from '../../../../host/calibrate/camera/calibrate-camera.js';
import { NoAnswerError } from '../../../../host/errors.js';
import { Random } from '../../../../host/math/random.js';
import { simulateCamera } from '../../../../host/simulate/camera/scene.js';

const sizeOf = (random, least, most) => least * (most / least) ** random.uniform();
const perView = (random, sigma) => Array.from({ length: 100 }, () => random.normal(sigma));

/** Each gives the simulator's options, a change to its corners, and the calibration's options. */
export const MISTAKES = {
  none: () => ({}),
  'few views': (random) => ({ scene: { views: 3 + random.integer(3) } }),
  'a bent target': (random) => {
    const sag = sizeOf(random, 2e-5, 3e-3);
    return { scene: { warp: ([x, y]) => [x, y, sag * (x / 0.12 - 1) ** 2] } };
  },
  'a target that flexes': (random) => {
    const sags = perView(random, sizeOf(random, 1e-4, 2e-3));
    return { scene: { warp: ([x, y], view) => [x, y, sags[view] * (x / 0.12 - 1) ** 2] } };
  },
  'a stretched print': (random) => {
    const stretch = 1 + sizeOf(random, 1e-4, 0.05);
    return { scene: { warp: ([x, y]) => [x * stretch, y, 0] } };
  },
  'a focus that changes': (random) => {
    const zooms = perView(random, sizeOf(random, 1e-3, 0.03));
    const zoomed = (value, centre, view) => centre + (value - centre) * (1 + zooms[view]);
    return {
      change: (corners) => corners.map((c) => ({ ...c, u: zoomed(c.u, 645, c.view), v: zoomed(c.v, 396, c.view) })),
    };
  },
  'a rolling shutter': (random) => {
    const shears = perView(random, sizeOf(random, 1e-3, 0.02));
    return { change: (corners) => corners.map((c) => ({ ...c, u: c.u + shears[c.view] * (c.v - 396) })) };
  },
  'each picture four times': () => ({
    scene: { views: 6 },
    change: (corners) =>
      corners.flatMap((c) => [0, 1, 2, 3].map((copy) => ({ ...c, view: String(4 * c.view + copy) }))),
  }),
  'false corners': (random) => ({
    change: (corners) => corners.map((c) => (random.uniform() < 0.03 ? { ...c, u: c.u + random.normal(20) } : c)),
  }),
  'rows out of step': () => ({
    change: (corners) => corners.slice(1).map((c, i) => ({ ...c, u: corners[i].u, v: corners[i].v })),
  }),
  'rows and columns swapped': () => ({
    change: (corners) =>
      corners.map((c) => ({ ...c, position: [0.03 * (c.point % 6), 0.03 * Math.floor(c.point / 6), 0] })),
  }),
  'a mirrored target in inches': () => ({
    change: (corners) => corners.map((c) => ({ ...c, position: [-c.position[0] / 0.0254, c.position[1] / 0.0254, 0] })),
  }),
  'the radial model for every lens': () => ({ options: { model: 'radial' } }),
};

/** The verdict, and the errors of the focal lengths and the centre in stated standard deviations. */
export function runMistake(name, seed, model) {
  const { scene, change = (corners) => corners, options } = MISTAKES[name](new Random(1000 + seed));
  const { corners, truth } = simulateCamera({ seed, model, ...scene });
  try {
    const found = calibrateCamera(change(corners), options);
    return {
      ...found,
      ratios: ['fx', 'fy', 'cx', 'cy'].map((key) => Math.abs(found.camera[key] - truth[key]) / found.sigmas[key]),
    };
  } catch (error) {
    if (error instanceof NoAnswerError) return { verdict: 'failed', reasons: error.reasons, ratios: [] };
    throw error;
  }
}
