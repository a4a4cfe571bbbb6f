import { Station } from '../lighthouse/station.js';
import { Int, Real, Reals, real, reals } from '../math/numeric.js';
import { quaternionFromMatrix } from '../math/rotation.js';
import { Transform } from '../math/transform.js';
import { applyMatrix, dot } from '../math/vector.js';
import { FlatRig } from './flat-rig.js';
import { REARMOST_COSINE } from './hit-model.js';
import { doubleArea, fourPointHomography, linearHomography, poseFromHomography } from './homography.js';
import { Rig } from './rig.js';
import { makeRigid } from './rigid-homography.js';
import { Sightings } from './sightings.js';

/** The method leaves large residuals even on good light. Past this share of the rig's radius, the rig is the wrong one. */
const WORST_MISFIT: Real = 0.25;

/** The pose of a flat rig from one ray to each of four or more diodes, by the linear homography, plain or made rigid. */
export class LinearPose {
  readonly worldFromRig: Transform = new Transform();
  /** The sum of the squared residuals of the tangent coordinates. */
  cost: Real = 0;
  readonly plane: FlatRig;
  private readonly rig: Rig;
  private readonly points: Reals;
  private readonly image: Reals;
  private readonly rigid: boolean;
  private readonly changes: Reals = reals(4);
  private readonly h: Reals = reals(9);
  private readonly normal: Reals = reals(64);
  private readonly scratch: Reals = reals(8);

  constructor(rig: Rig, rigid: boolean) {
    this.rigid = rigid;
    this.plane = new FlatRig(rig, rigid);
    this.rig = rig;
    this.points = reals(rig.positions.length * 2);
    this.image = reals(rig.positions.length * 2);
  }

  /** False when no pose of this rig comes near the rays. */
  solve(station: Station, sightings: Sightings): boolean {
    const count: Int = sightings.count;
    for (let i: Int = 0; i < count * 2; i++) {
      const ray: Reals = sightings.rays[i >> 1];
      this.points[i] = this.plane.points[sightings.sensors[i >> 1] * 2 + (i & 1)];
      this.image[i] = -ray[i & 1] / ray[2];
    }
    if (count === 4) fourPointHomography(this.h, this.points, this.image);
    else if (!linearHomography(this.h, this.points, this.image, count, this.normal, this.scratch)) return false;
    if (this.rigid) makeRigid(this.h, this.changes);
    const pose: Transform = this.worldFromRig;
    if (!this.plane.flat || !poseFromHomography(pose.matrix, pose.position, this.h)) return false;
    quaternionFromMatrix(pose.quaternion, pose.matrix);
    if (!this.fits(count)) return false;
    if (this.plane.moved) pose.append(this.plane.planeFromRig);
    if (!this.faces(sightings)) return false;
    if (station.placed) pose.prepend(station.worldFromStation);
    return true;
  }

  /**
   * After a rigid solve: about the least sum of squared angle residuals that the mirrored pose can have on four diodes.
   * A small change of pose moves the image affinely, so what stays is the part of the residuals that no affine map
   * explains: their sum, weighted by the signed area of the other three diodes.
   */
  mirrorCost(): Real {
    const p: Reals = this.points;
    const image: Reals = this.image;
    let across: Real = 0;
    let up: Real = 0;
    let weights: Real = 0;
    for (let at: Int = 0; at < 8; at += 2) {
      const weight: Real = doubleArea(p, (at + 2) & 7, (at + 4) & 7, (at + 6) & 7) * real((at & 2) - 1);
      const shift: Real = (weight * (this.changes[2] * p[at] + this.changes[3] * p[at + 1])) / this.h[8];
      across += shift * image[at];
      up += shift * image[at + 1];
      weights += weight * weight;
    }
    across /= image[0] * image[0] + 1;
    up /= image[1] * image[1] + 1;
    return (across * across + up * up) / weights;
  }

  /** While the pose is that of the plane in the station's frame. */
  private fits(count: Int): boolean {
    const m: Reals = this.worldFromRig.matrix;
    const p: Reals = this.worldFromRig.position;
    let cost: Real = 0;
    for (let at: Int = 0; at < count * 2; at += 2) {
      const x: Real = this.points[at];
      const y: Real = this.points[at + 1];
      const depth: Real = -(m[6] * x + m[7] * y + p[2]);
      const across: Real = (m[0] * x + m[1] * y + p[0]) / depth - this.image[at];
      const up: Real = (m[3] * x + m[4] * y + p[1]) / depth - this.image[at + 1];
      if (!(depth > 0)) return false;
      cost += across * across + up * up;
    }
    this.cost = cost;
    return cost * p[2] * p[2] < this.rig.squaredRadius() * WORST_MISFIT * WORST_MISFIT * real(count * 2);
  }

  private faces(sightings: Sightings): boolean {
    for (let i: Int = 0; i < sightings.count; i++) {
      applyMatrix(this.scratch, this.worldFromRig.matrix, this.rig.normals[sightings.sensors[i]]);
      if (dot(this.scratch, sightings.rays[i]) > -REARMOST_COSINE) return false;
    }
    return true;
  }
}
