// The poses that put three known points on three rays, which need not share an origin. There are up to eight.
// Slide the first point along its ray, to range s. The second and third must keep their distances to it, which leaves
// each two places on its own ray. On each of those four branches, the poses are the s at which the distance between
// the second and third is right too. The range of s is bounded, so a scan brackets them all, in any orientation.
// The core's three-point solver is another: it needs one origin and a small, distant rig, and in return needs no scan.
import { setVector } from '../../../shared/math/vector.js';
import { Triangle } from '../../../shared/pose/triangle.js';
import { makePose, type Pose } from '../../math/pose.js';
import { conjugate, multiply, type Quaternion, quaternionOf, rotate } from '../../math/quaternion.js';
import { add, distance, dot, subtract, type Vector } from '../../math/vector.js';

export interface Ray {
  origin: Vector;
  /** Of unit length. */
  direction: Vector;
}

const CELLS = 32;
/** Closer at the ends, where a point's place changes as the square root of s. */
const SHARES = Array.from({ length: CELLS + 1 }, (_, i) => (1 - Math.cos((Math.PI * i) / CELLS)) / 2);
const HALVINGS = 6;
/** Noise can lift two close roots clear of zero. A dip to within this share of the squared distance stands for them. */
const NEAR_MISS = 0.03;

/** A point held at `length` from the first: its range is foot(s) +- sqrt(slack(s)), where both are polynomials in s. */
class Follower {
  private readonly foot0: number;
  private readonly foot1: number;
  private readonly slack0: number;
  private readonly slack1: number;
  private readonly slack2: number;

  constructor(first: Ray, ray: Ray, length: number) {
    const offset = subtract(first.origin, ray.origin);
    this.foot0 = dot(offset, ray.direction);
    this.foot1 = dot(first.direction, ray.direction);
    const across = add(offset, ray.direction, -this.foot0);
    const drift = add(first.direction, ray.direction, -this.foot1);
    this.slack0 = length * length - dot(across, across);
    this.slack1 = -2 * dot(across, drift);
    this.slack2 = -dot(drift, drift);
  }

  /** The least or greatest s at which the ray is within reach. */
  limit(side: number): number {
    if (this.slack2 === 0) return side * Number.POSITIVE_INFINITY;
    const middle = -this.slack1 / (2 * this.slack2);
    return middle + side * Math.sqrt(middle * middle - this.slack0 / this.slack2);
  }

  range(s: number, side: number): number {
    const slack = this.slack0 + s * (this.slack1 + s * this.slack2);
    return this.foot0 + this.foot1 * s + (slack > 0 ? side * Math.sqrt(slack) : 0);
  }
}

/** How far the second and third points are from their right distance, on one branch. */
class Misfit {
  secondSide = 1;
  thirdSide = 1;
  private readonly gap: number;
  private readonly along1: number;
  private readonly along2: number;
  private readonly cosine: number;
  private readonly wanted: number;

  constructor(
    private readonly second: Follower,
    private readonly third: Follower,
    rays: readonly Ray[],
    length: number,
  ) {
    const offset = subtract(rays[1].origin, rays[2].origin);
    this.gap = dot(offset, offset);
    this.along1 = 2 * dot(offset, rays[1].direction);
    this.along2 = 2 * dot(offset, rays[2].direction);
    this.cosine = dot(rays[1].direction, rays[2].direction);
    this.wanted = length * length;
  }

  roots(low: number, high: number): number[] {
    const found: number[] = [];
    let before = Number.NaN;
    let s = low;
    let here = this.at(s);
    for (let cell = 1; cell <= CELLS; cell++) {
      const end = low + (high - low) * SHARES[cell];
      const next = this.at(end);
      if (here * next <= 0) found.push(this.between(s, end, here, next));
      else if (Math.abs(here) < NEAR_MISS * this.wanted && before / here > 1 && next / here > 1) found.push(s);
      before = here;
      here = next;
      s = end;
    }
    return found;
  }

  private at(s: number): number {
    const a = this.second.range(s, this.secondSide);
    const b = this.third.range(s, this.thirdSide);
    return this.gap + a * (a + this.along1) + b * (b - this.along2) - 2 * a * b * this.cosine - this.wanted;
  }

  /** Halves the bracket a few times, and then draws a line across it. */
  private between(low: number, high: number, atLow: number, atHigh: number, halvings = HALVINGS): number {
    if (halvings === 0) return atLow === 0 ? low : low + ((high - low) * atLow) / (atLow - atHigh);
    const middle = (low + high) / 2;
    const value = this.at(middle);
    if (value * atLow > 0) return this.between(middle, high, value, atHigh, halvings - 1);
    return this.between(low, middle, atLow, value, halvings - 1);
  }
}

/** World from rig, for rays in the rig's frame and points in the world. They are starts, to be refined. */
export function posesFromThreeRays(rays: readonly Ray[], points: readonly Vector[]): Pose[] {
  const second = new Follower(rays[0], rays[1], distance(points[0], points[1]));
  const third = new Follower(rays[0], rays[2], distance(points[0], points[2]));
  const low = Math.max(0, second.limit(-1), third.limit(-1));
  const high = Math.min(second.limit(1), third.limit(1));
  if (!(low < high && Number.isFinite(high))) return [];
  const misfit = new Misfit(second, third, rays, distance(points[1], points[2]));
  const worldFromTriangle = orientationOf(points);
  const poses: Pose[] = [];
  for (let branch = 0; branch < 4; branch++) {
    misfit.secondSide = branch & 1 ? 1 : -1;
    misfit.thirdSide = branch & 2 ? 1 : -1;
    for (const s of misfit.roots(low, high)) {
      const ranges = [s, second.range(s, misfit.secondSide), third.range(s, misfit.thirdSide)];
      if (ranges[1] <= 0 || ranges[2] <= 0) continue;
      const inRig = rays.map(({ origin, direction }, i) => add(origin, direction, ranges[i]));
      const rotation = multiply(worldFromTriangle, conjugate(orientationOf(inRig)));
      if (Number.isFinite(rotation[0])) poses.push(makePose(subtract(points[0], rotate(rotation, inRig[0])), rotation));
    }
  }
  return poses;
}

const triangle = new Triangle();
const corners = [0, 1, 2].map(() => new Float64Array(3));
const orientation = new Float64Array(4);

function orientationOf(points: readonly Vector[]): Quaternion {
  for (let i = 0; i < 3; i++) setVector(corners[i], points[i][0], points[i][1], points[i][2]);
  triangle.span(corners[0], corners[1], corners[2]);
  triangle.orientation(orientation);
  return quaternionOf(orientation);
}
