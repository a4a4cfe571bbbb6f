import { describe, expect, it } from 'vitest';
import { quantile, rms } from '../../../host/math/statistics.js';
import { distance } from '../../../host/math/vector.js';
import { simulateCeiling } from '../../../host/simulate/ceiling/simulate-ceiling.js';

const FOOT = 0.3048;

describe('simulateCeiling', () => {
  const { beacons, units, sightings, truth } = simulateCeiling({ observations: 100 });

  it("makes the papers' room", () => {
    expect(beacons).toHaveLength(960);
    for (const [axis, feet] of [10, 12].entries()) {
      const places = beacons.map(({ position }) => position[axis]);
      expect(Math.min(...places) + Math.max(...places)).toBeCloseTo(feet * FOOT, 9);
    }
    expect(units.map((unit) => distance(unit.rearPrincipalPoint, unit.detectorCentre))).toEqual(
      new Array(4).fill(expect.closeTo(0.05, 9)),
    );
    const hanging = beacons.filter(({ position }, i) => position[2] - truth.beacons[i].position[2] > 0.01);
    expect(new Set(hanging.map(({ name }) => Math.floor(name / 32))).size).toBe(3);
  });

  it('sights 12 to 20 LEDs at a time on 10 mm detectors, with 12 micrometres of noise', () => {
    const counts = truth.poses.map(({ frame }) => sightings.frame.filter((name) => name === frame).length);
    expect([Math.min(...counts) >= 12, Math.max(...counts)]).toEqual([true, 20]);
    expect(quantile(sightings.u.map(Math.abs), 1)).toBeCloseTo(0.005, 4);
    const exact = simulateCeiling({ observations: 100, noise: 0 }).sightings;
    expect(rms(sightings.v.map((v, i) => v - exact.v[i])) * 1e6).toBeCloseTo(12, 0);
  });

  it('depends on its seed alone', () => {
    expect(simulateCeiling({ observations: 100 }).sightings).toEqual(sightings);
    expect(simulateCeiling({ observations: 100, seed: 2 }).truth.beacons).not.toEqual(truth.beacons);
  });
});
