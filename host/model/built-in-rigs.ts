import type { RigDescription } from './tracking.js';

/** A flat board whose diodes face +z, as the real recordings of both boards bear out. */
function flatRig(places: [x: number, y: number][]): RigDescription {
  return { sensors: places.map(([x, y]) => ({ position: [x, y, 0], normal: [0, 0, 1] })) };
}

export const BUILT_IN_RIGS = {
  vrduino: flatRig([
    [-0.042, 0.025],
    [0.042, 0.025],
    [0.042, -0.025],
    [-0.042, -0.025],
  ]),
  'lighthouse-deck': flatRig([
    [-0.015, 0.0075],
    [-0.015, -0.0075],
    [0.015, 0.0075],
    [0.015, -0.0075],
  ]),
};
