// Notices where a rig was put down, from its poses alone, live or in a recording.
import { angleBetweenDirections } from '../../math/directions.js';
import { positionOf } from '../../math/pose.js';
import { median } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { add, centroid, distance, norm, scale, subtract, type Vector } from '../../math/vector.js';
import type { PoseFlag, TrackedPose } from '../../model/tracking.js';

/** Where the rig was from `start` to `end`. */
export interface Mark {
  start: number;
  end: number;
  position: Vector;
  /** The error to expect against other marks. */
  sigma: number;
  /** Those that most of its poses had. */
  flags: PoseFlag[];
}

/** Poses are averaged over this time before they are compared. */
const BLOCK_SECONDS = 0.25;
export const LEAST_REST_SECONDS = 1.5;
/** A longer gap in the poses may hide a move. */
const LONGEST_GAP_SECONDS = 1;
/** One station measures a bearing some fifty times better than a range, so a rest is a needle that points at it. */
const MOST_ACROSS = 1.5 * MILLIMETRE;
const MOST_RANGE_SHARE = 0.02;

/**
 * Most of a pose's sigma is an error of the whole room's place and scale, which the marks are there to remove. This
 * share was left on real flights: 2 to 3 mm of 7.
 */
const UNSHARED = 0.4;

const flagsOfMost = (items: { flags: PoseFlag[] }[]): PoseFlag[] =>
  [...new Set(items.flatMap(({ flags }) => flags))].filter(
    (flag) => 2 * items.filter(({ flags }) => flags.includes(flag)).length > items.length,
  );

/** The mean of poses that are close in time. */
export function markOf(poses: TrackedPose[]): Mark {
  return {
    start: poses[0].t,
    end: poses[poses.length - 1].t,
    position: centroid(poses.map(({ pose }) => positionOf(pose))),
    sigma: UNSHARED * median(poses.map(({ sigma = 0 }) => sigma)),
    flags: flagsOfMost(poses),
  };
}

/** Medians pass over the blocks in which the hand was still on the rig. */
function restOf(blocks: Mark[]): Mark {
  const position = [0, 1, 2].map((axis) => median(blocks.map((block) => block.position[axis]))) as Vector;
  const scatter = median(blocks.map((block) => distance(block.position, position)));
  const sigma = Math.max(scatter, median(blocks.map((block) => block.sigma)));
  return { start: blocks[0].start, end: blocks[blocks.length - 1].end, position, sigma, flags: flagsOfMost(blocks) };
}

export class RestFinder {
  private readonly ended: Mark[] = [];
  private poses: TrackedPose[] = [];
  private blocks: Mark[] = [];
  private sum: Vector = [0, 0, 0];

  /** `stations` are their positions, in the frame of the poses. */
  constructor(private readonly stations: Vector[]) {}

  /** Returns whether `current` may have changed. */
  add(pose: TrackedPose): boolean {
    const isFull = this.poses.length > 0 && Math.abs(pose.t - this.poses[0].t) >= BLOCK_SECONDS;
    if (isFull) this.addBlock(markOf(this.poses.splice(0)));
    this.poses.push(pose);
    return isFull;
  }

  /** The rest that is going on, as far as it has come. */
  get current(): Mark | undefined {
    const { blocks } = this;
    const seconds = blocks.length > 0 ? blocks[blocks.length - 1].end - blocks[0].start : 0;
    return seconds >= LEAST_REST_SECONDS ? restOf(blocks) : undefined;
  }

  get all(): Mark[] {
    const { current } = this;
    return current ? [...this.ended, current] : [...this.ended];
  }

  private addBlock(block: Mark): void {
    if (!this.continuesWith(block)) {
      const { current } = this;
      if (current) this.ended.push(current);
      this.blocks = [];
      this.sum = [0, 0, 0];
    }
    this.blocks.push(block);
    this.sum = add(this.sum, block.position);
  }

  private continuesWith({ start, position }: Mark): boolean {
    const last = this.blocks.at(-1);
    if (!last || Math.abs(start - last.end) > LONGEST_GAP_SECONDS) return false;
    const centre = scale(this.sum, 1 / this.blocks.length);
    return this.stations.some((station) => {
      const [then, now] = [subtract(centre, station), subtract(position, station)];
      const across = angleBetweenDirections(then, now) * norm(then);
      return across < MOST_ACROSS && Math.abs(norm(now) / norm(then) - 1) < MOST_RANGE_SHARE;
    });
  }
}
