import { rayFromAngles } from '../lighthouse/ray.js';
import { Station } from '../lighthouse/station.js';
import { Int, Reals, reals } from '../math/numeric.js';
import { quaternionFromMatrix } from '../math/rotation.js';
import { Transform } from '../math/transform.js';
import { AngleList } from './angle-list.js';
import { FlatRig } from './flat-rig.js';
import { fourPointHomography, linearHomography, poseFromHomography } from './homography.js';
import { Rig } from './rig.js';

/** The pose of a flat rig from one station's angles, by the linear homography. */
export class LinearPose {
  readonly plane: FlatRig;
  private readonly points: Reals;
  private readonly image: Reals;
  private readonly h: Reals = reals(9);
  private readonly normal: Reals = reals(64);
  private readonly ray: Reals = reals(3);
  private readonly scratch: Reals = reals(8);
  private readonly stationFromPlane: Transform = new Transform();

  constructor(rig: Rig) {
    this.plane = new FlatRig(rig);
    this.points = reals(rig.positions.length * 2);
    this.image = reals(rig.positions.length * 2);
  }

  /** False unless four diodes of a flat rig, no three on a line, have both their angles. */
  solve(worldFromRig: Transform, station: Station, angles: AngleList): boolean {
    const count: Int = this.pairUp(station, angles);
    if (count < 4 || !this.plane.flat) return false;
    if (count === 4) fourPointHomography(this.h, this.points, this.image);
    else if (!linearHomography(this.h, this.points, this.image, count, this.normal, this.scratch)) return false;
    const pose: Transform = this.stationFromPlane;
    if (!poseFromHomography(pose.matrix, pose.position, this.h)) return false;
    quaternionFromMatrix(pose.quaternion, pose.matrix);
    worldFromRig.copyFrom(this.plane.planeFromRig);
    worldFromRig.prepend(pose);
    worldFromRig.prepend(station.worldFromStation);
    return true;
  }

  private pairUp(station: Station, angles: AngleList): Int {
    let count: Int = 0;
    for (let i: Int = 0; i < angles.count; i++) {
      const sensor: Int = angles.sensors[i];
      for (let j: Int = 0; j < angles.count; j++) {
        if (angles.sensors[j] !== sensor || angles.planes[j] !== angles.planes[i] + 1) continue;
        rayFromAngles(this.ray, station, angles.angles[i], angles.angles[j], this.scratch);
        for (let axis: Int = 0; axis < 2; axis++) {
          this.points[count * 2 + axis] = this.plane.points[sensor * 2 + axis];
          this.image[count * 2 + axis] = -this.ray[axis] / this.ray[2];
        }
        count++;
      }
    }
    return count;
  }
}
