// One station's light on the moving rig: which diodes it reaches, and when a laser plane crosses each.
import { Station } from '../../../shared/lighthouse/station.js';
import { sweepAngle } from '../../../shared/lighthouse/sweep-model.js';
import { type Reals, reals } from '../../../shared/math/numeric.js';
import { Transform } from '../../../shared/math/transform.js';
import { addScaled, applyMatrix, dot } from '../../../shared/math/vector.js';
import type { Rig } from '../../../shared/pose/rig.js';
import type { Random } from '../../math/random.js';
import { DEGREE } from '../../math/units.js';
import { centroid, vectorOf } from '../../math/vector.js';
import { coreRig, fillStation } from '../../model/core.js';
import { echoes, edgeDelay, shadeShift, trueRig, trueStation } from './faults.js';
import type { Hit, Scene } from './scene.js';

/** A diode sees light from up to this far off its normal. */
const LEAST_FACING = Math.cos(80 * DEGREE);
/** Half the field of view, across and upwards, by version. */
const HALF_FIELD = { 1: [58 * DEGREE, 58 * DEGREE], 2: [75 * DEGREE, 50 * DEGREE] };
/** Motion is taken as straight for this long, about the time a plane needs to cross a rig at 0.5 m. */
const STEP_SECONDS = 5e-4;

export class Beam {
  private readonly optics = new Station();
  private readonly halfField: number[];
  private readonly centre: Reals;
  private readonly rig: Rig;
  private readonly pose = reals(7);
  private readonly worldFromRig = new Transform();
  private readonly laterWorldFromRig = new Transform();
  private readonly point = reals(3);
  private readonly other = reals(3);
  private readonly gradient = reals(3);
  private readonly litCentre = reals(3);
  private bumpTime: number;

  constructor(
    private readonly scene: Scene,
    private readonly station: number,
    private readonly random: Random,
  ) {
    fillStation(this.optics, trueStation(scene, station, 0));
    this.bumpTime = scene.faults?.bumpTime ?? Infinity;
    this.halfField = HALF_FIELD[scene.stations[station].version];
    this.rig = coreRig(trueRig(scene));
    this.centre = Float64Array.from(centroid(scene.rig.sensors.map((sensor) => sensor.position)));
  }

  /** The diodes that a flash at `t` reaches. */
  flash(t: number): number[] {
    this.moveTo(this.worldFromRig, t);
    return this.scene.rig.sensors.map((_, sensor) => sensor).filter((sensor) => this.reaches(sensor, t));
  }

  /** The hits, in time order, of a plane that points straight ahead at `aheadTime` and turns at `rate`. */
  sweep(axis: number, aheadTime: number, rate: number): Hit[] {
    const { scene, point, other, gradient, optics, station } = this;
    if (aheadTime >= this.bumpTime) {
      fillStation(optics, trueStation(scene, station, aheadTime));
      this.bumpTime = Infinity;
    }
    this.moveTo(this.worldFromRig, aheadTime);
    this.inStation(point, this.worldFromRig, this.centre);
    const near = aheadTime + sweepAngle(optics, axis, point, gradient) / rate;
    if (!Number.isFinite(near)) return [];
    this.moveTo(this.worldFromRig, near);
    this.moveTo(this.laterWorldFromRig, near + STEP_SECONDS);
    const hits: Hit[] = [];
    for (let sensor = 0; sensor < scene.rig.sensors.length; sensor++) {
      if (!this.reaches(sensor, near)) continue;
      const angleThen = sweepAngle(optics, axis, point, gradient);
      this.inStation(other, this.laterWorldFromRig, this.litCentre);
      const drift = (dot(gradient, other) - dot(gradient, point)) / STEP_SECONDS;
      // The plane meets the diode where angle = angleThen + drift (aheadTime + angle / rate - near).
      const exact = (angleThen + drift * (aheadTime - near)) / (1 - drift / rate);
      const range = Math.sqrt(dot(point, point));
      const measure = (at: number): Hit => {
        const late = optics.version === 2 ? rate * edgeDelay(scene, this.random) : 0;
        const angle = at + late + this.random.normal(scene.noise);
        return { time: aheadTime + angle / rate, sensor, angle, range };
      };
      const hit = measure(exact);
      hits.push(hit);
      const reflections = scene.reflections?.({ ...hit, station, axis }) ?? [];
      for (const shift of [...reflections, ...echoes(scene, this.random)]) hits.push(measure(exact + shift));
    }
    return hits.sort((a, b) => a.time - b.time);
  }

  private moveTo(worldFromRig: Transform, t: number): void {
    this.pose.set(this.scene.motion(t));
    worldFromRig.setPose(this.pose);
  }

  private inStation(out: Reals, worldFromRig: Transform, inRig: Reals): void {
    worldFromRig.apply(out, inRig);
    this.optics.worldFromStation.applyInverse(out, out);
  }

  /** Leaves the centre of the diode's light in `litCentre`, and the same in the station's frame in `point`. */
  private reaches(sensor: number, t: number): boolean {
    const { point, other, gradient: facing, worldFromRig, litCentre: position } = this;
    position.set(this.rig.positions[sensor]);
    const shift = shadeShift(this.scene, t, sensor, this.station);
    if (shift) addScaled(position, position, Float64Array.from(shift), 1);
    const normal = this.rig.normals[sensor];
    this.inStation(point, worldFromRig, position);
    const [x, y, z] = vectorOf(point);
    const depth = this.optics.version === 1 ? -z : Math.hypot(x, z);
    if (Math.abs(Math.atan2(x, -z)) > this.halfField[0] || Math.abs(Math.atan2(y, depth)) > this.halfField[1])
      return false;
    if (this.scene.hidden?.(t, sensor, this.station)) return false;
    if (dot(normal, normal) === 0) return true;
    worldFromRig.apply(other, position);
    addScaled(other, this.optics.worldFromStation.position, other, -1);
    applyMatrix(facing, worldFromRig.matrix, normal);
    return dot(facing, other) >= LEAST_FACING * Math.sqrt(dot(other, other));
  }
}
