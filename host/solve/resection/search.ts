// Finds a frame's pose from nothing. Three sightings give a few exact poses, and the other sightings rank them. The
// widest triangle of beacons comes first. Random ones follow only while no fit is as good as usual.
import { rotationOf } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { Random } from '../../math/random.js';
import { cross, dot, subtract, type Vector } from '../../math/vector.js';
import { PoseBlock } from '../least-squares/blocks.js';
import { type Fit, type Fitter, sameRows } from './fitter.js';
import type { Survey } from './survey.js';
import { posesFromThreeRays } from './three-rays.js';

/** With two in five sightings outliers, all these triangles together miss a clean one about once in 2,000 frames. */
const BATCHES = 9;
const TRIANGLES_IN_BATCH = 4;
/** Batches that only find the best fit again. */
const MOST_REPEATS = 2;
/** A start whose score is within this of the best, for each sighting, may end as its rival: errors 1.5 times as large. */
const RIVAL_START_MARGIN = 7;
/** Starts this close to a fit, in radians, would only find it again. */
const SAME_BASIN = 0.05;
/** In usual deviations: a fit is as good as usual, or no worse than blur can make it. */
export const USUAL = 3;
const BLURRED = 30;
/** Where there are outliers there may be more, so a fit that has found some must be better to end the search. */
const CLEAN = 1.3;

interface Start {
  frame: PoseBlock;
  score: number;
}

export interface Ranked {
  fit: Fit;
  score: number;
}

export const turnBetweenFrames = (a: PoseBlock, b: PoseBlock): number =>
  angleBetween(rotationOf(a.pose), rotationOf(b.pose));

export class Search {
  constructor(
    private readonly survey: Survey,
    private readonly fitter: Fitter,
    private readonly noise: number,
  ) {}

  /** Every fit found, and the `known` one, the best first. */
  run(rows: readonly number[], moving: boolean, known?: Fit): Ranked[] {
    const found: Ranked[] = [];
    if (known) this.rank(found, known, rows);
    for (const { frame } of this.promising(rows, [this.widest(rows)])) {
      if (found.some(({ fit }) => turnBetweenFrames(fit.frame, frame) < SAME_BASIN)) continue;
      this.rank(found, this.fitter.confirm(frame, rows, moving), rows);
    }
    const random = new Random(rows.length);
    for (let batch = 0, repeats = 0; batch < BATCHES && repeats < MOST_REPEATS && !this.isUsual(found[0]); batch++) {
      const triples = Array.from({ length: TRIANGLES_IN_BATCH }, () => random.sample(rows, 3));
      const start = this.promising(rows, triples).at(0);
      if (!start) continue;
      // A fit to every sighting that fresh starts do not beat is blurred, and hides no outlier. Starts take no
      // account of motion, so then their scores say little.
      if (!moving && this.isBlurred(found[0], rows) && found[0].score <= start.score) break;
      const fit = this.fitter.confirm(start.frame, rows, moving);
      if (fit.noise <= BLURRED * this.noise && found[0] && sameRows(fit.kept, found[0].fit.kept)) repeats++;
      this.rank(found, fit, rows);
      if (this.isBlurred(found[0], rows)) break;
    }
    if (found.length > 0 && !this.isUsual(found[0]) && !this.isBlurred(found[0], rows)) {
      this.rank(found, this.fitter.tighten(found[0].fit, rows), rows);
    }
    return found;
  }

  private isUsual(best: Ranked | undefined): boolean {
    if (!best) return false;
    const { kept, errors, noise } = best.fit;
    return noise <= (kept.length < errors.length ? CLEAN : USUAL) * this.noise;
  }

  private isBlurred(best: Ranked | undefined, rows: readonly number[]): boolean {
    return best?.fit.kept.length === rows.length && best.fit.noise <= BLURRED * this.noise;
  }

  private rank(found: Ranked[], fit: Fit, rows: readonly number[]): void {
    found.push({ fit, score: this.fitter.score(fit.frame, rows) });
    found.sort((a, b) => a.score - b.score);
  }

  /** The poses from these triples of sightings that fit the rest about as well as any, the best first. */
  private promising(rows: readonly number[], triples: number[][]): Start[] {
    const { survey } = this;
    const starts: Start[] = [];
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
    return starts.filter(({ score }) => score <= starts[0].score + margin);
  }

  /** The beacon farthest from the first, the one farthest from that, and the one farthest from their line. */
  private widest(rows: readonly number[]): number[] {
    const a = this.farthest(rows, rows[0]);
    const b = this.farthest(rows, a);
    return [a, b, this.farthest(rows, a, subtract(this.survey.pointOf(b), this.survey.pointOf(a)))];
  }

  private farthest(rows: readonly number[], from: number, line?: Vector): number {
    let farthest = from;
    let most = 0;
    for (const row of rows) {
      const arm = subtract(this.survey.pointOf(row), this.survey.pointOf(from));
      const away = line ? cross(arm, line) : arm;
      if (dot(away, away) <= most) continue;
      farthest = row;
      most = dot(away, away);
    }
    return farthest;
  }
}
