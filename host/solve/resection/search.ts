// Finds a frame's pose from nothing. Three sightings give a few exact poses, and the other sightings rank them. The
// widest triangle of beacons comes first. Random ones follow only while no fit is as good as usual.
import { Triangle } from '../../../shared/pose/triangle.js';
import { rotationOf } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { PoseBlock } from '../least-squares/blocks.js';
import type { Fit, Fitter } from './fitter.js';
import type { Survey } from './survey.js';
import { posesFromThreeRays } from './three-rays.js';

/** With two in five sightings wild, all these triangles together miss a clean one about once in 2,000 frames. */
const BATCHES = 6;
const TRIANGLES_IN_BATCH = 6;
/** A start whose score is within this of the best, for each sighting, may end as its rival: errors 1.5 times as large. */
const RIVAL_START_MARGIN = 7;
/** Starts this close to a fit, in radians, would only find it again. */
const SAME_BASIN = 0.05;
/** In usual deviations: a fit is as good as usual. */
export const USUAL = 3;

export interface Ranked {
  fit: Fit;
  score: number;
}

export const turnBetweenFrames = (a: PoseBlock, b: PoseBlock): number =>
  angleBetween(rotationOf(a.pose), rotationOf(b.pose));

export class Search {
  private readonly triangle = new Triangle();

  constructor(
    private readonly survey: Survey,
    private readonly fitter: Fitter,
    private readonly noise: number,
  ) {}

  /** Every fit found, and the `known` one, the best first. */
  run(rows: readonly number[], moving: boolean, known?: Fit): Ranked[] {
    const found: Ranked[] = [];
    if (known) this.rank(found, known, rows);
    for (const start of this.promising(rows, [this.widest(rows)])) {
      if (found.some(({ fit }) => turnBetweenFrames(fit.frame, start) < SAME_BASIN)) continue;
      this.rank(found, this.fitter.confirm(start, rows, moving), rows);
    }
    const random = new Random(rows.length);
    for (let batch = 0; batch < BATCHES && !(found[0]?.fit.noise <= USUAL * this.noise); batch++) {
      const triples = Array.from({ length: TRIANGLES_IN_BATCH }, () => randomTriple(rows, random));
      const [start] = this.promising(rows, triples);
      if (!start) continue;
      const [before, fit] = [found[0]?.fit, this.fitter.confirm(start, rows, moving)];
      this.rank(found, fit, rows);
      // A fit to every sighting that a fresh start finds again is blurred, and hides no wild sighting.
      if (before?.kept.length === rows.length && Math.abs(fit.noise / before.noise - 1) < 1e-3) break;
    }
    return found;
  }

  private rank(found: Ranked[], fit: Fit, rows: readonly number[]): void {
    found.push({ fit, score: this.fitter.score(fit.frame, rows) });
    found.sort((a, b) => a.score - b.score);
  }

  /** The poses from these triples of sightings that fit the rest about as well as any, the best first. */
  private promising(rows: readonly number[], triples: number[][]): PoseBlock[] {
    const { survey } = this;
    const starts: { frame: PoseBlock; score: number }[] = [];
    for (const triple of triples) {
      const rays = triple.map((row) => survey.rayOf(row));
      const points = triple.map((row) => survey.pointOf(row));
      for (const pose of posesFromThreeRays(rays, points)) {
        const frame = new PoseBlock(pose);
        starts.push({ frame, score: this.fitter.score(frame, rows) });
      }
    }
    starts.sort((a, b) => a.score - b.score);
    const margin = RIVAL_START_MARGIN * rows.length;
    return starts.filter(({ score }) => score <= starts[0].score + margin).map(({ frame }) => frame);
  }

  private widest(rows: readonly number[]): number[] {
    const beacons = Int32Array.from(rows, (row) => this.survey.beacon[row]);
    this.triangle.spanWidest(this.survey.points, beacons, rows.length);
    return Array.from(this.triangle.corners, (corner) => rows[corner] ?? rows[0]);
  }
}

function randomTriple(rows: readonly number[], random: Random): number[] {
  const rest = rows.slice();
  return [0, 1, 2].map(() => rest.splice(random.integer(rest.length), 1)[0]);
}
