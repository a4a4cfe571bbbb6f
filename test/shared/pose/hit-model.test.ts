import { describe, expect, it } from 'vitest';
import { Random } from '../../../host/math/random.js';
import { unit } from '../../../host/math/vector.js';
import { coreRig, fillStation } from '../../../host/model/core.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { rayFromAngles } from '../../../shared/lighthouse/ray.js';
import { Station } from '../../../shared/lighthouse/station.js';
import { sweepAngle } from '../../../shared/lighthouse/sweep-model.js';
import { Transform } from '../../../shared/math/transform.js';
import { HitModel } from '../../../shared/pose/hit-model.js';

function coreStation(description) {
  const station = new Station();
  fillStation(station, description);
  return station;
}

const angleAt = (station, axis, point) => sweepAngle(station, axis, Float64Array.from(point), new Float64Array(3));

it("turns version 1's first axis to the station's left and its second upwards", () => {
  const ideal = coreStation({ key: 0, version: 1 });
  expect(angleAt(ideal, 0, [1, 0.3, -1])).toBeCloseTo(-Math.PI / 4, 12);
  expect(angleAt(ideal, 1, [0.3, 1, -1])).toBeCloseTo(Math.PI / 4, 12);
});

it("crosses version 2's planes straight ahead, and parts them with height", () => {
  const ideal = coreStation({ key: 0, version: 2 });
  const parted = Math.asin(0.5 * Math.tan(Math.PI / 6));
  expect([0, 1].map((axis) => angleAt(ideal, axis, [0, 1, -2]))).toEqual(
    [-parted, parted].map((a) => expect.closeTo(a, 12)),
  );
});

describe.each([1, 2])('with the factory distortion of version %d', (version) => {
  const scene = makeScene({ version, stationCount: 2, motion: 'walk' });
  const station = coreStation(scene.stations[0]);

  it('has the derivatives that finite differences give', () => {
    const model = new HitModel(coreRig(scene.rig));
    const pose = new Transform();
    for (let trial = 0; trial < 72; trial++) {
      const [axis, freedom] = [trial % 2, (trial >> 1) % 6];
      const step = new Float64Array(6).fill(1e-6, freedom, freedom + 1);
      const [back, forth] = [-1, 1, 0].map((sign) => {
        pose.setPose(Float64Array.from(scene.motion(trial)));
        pose.advance(step, sign);
        return model.predict(pose, station, axis, trial % 4);
      });
      expect(model.jacobian[freedom]).toBeCloseTo((forth - back) / 2e-6, 8);
    }
  });

  it('finds the ray back from its two angles, to 1 urad', () => {
    const random = new Random(2);
    const ray = new Float64Array(3);
    for (let trial = 0; trial < 100; trial++) {
      const truth = unit([random.uniform(-1, 1), random.uniform(-0.8, 0.8), -1]);
      rayFromAngles(ray, station, angleAt(station, 0, truth), angleAt(station, 1, truth), new Float64Array(3));
      expect(Math.hypot(...truth.map((value, i) => value - ray[i]))).toBeLessThan(1e-6);
    }
  });
});
