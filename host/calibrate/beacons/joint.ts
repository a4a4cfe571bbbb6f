// Joint adjustment: all beacons and all poses move at once, to the least sum of squared image errors.
import type { SolverOptions } from '../../solve/least-squares/levenberg-marquardt.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { type Problem, residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { strict } from '../../solve/resection/resector.js';
import { OUTLIER_SIGMAS } from '../../solve/robust-noise.js';
import { type Network, REJECTED, USED } from './network.js';
import { select } from './selection.js';

/** In radians. A sighting that misses by more is of another beacon, however rough the starting positions. */
const HOPELESS_ERROR = 0.5;
const MOST_ROUGH_ROUNDS = 8;
/** The loss is narrowed again while a round divides the noise by this. */
const ROUGH_GAIN = 2;
/** The robust rounds only need to come near: the share of the cost at which one stops, and its most steps. */
const ROUGH = { tolerance: 0.1, maxIterations: 15 };
/** The robust rounds use this many sightings of each beacon, from passes over the frames that start far apart. */
const SAMPLED_SIGHTINGS = 50;
const [SAMPLE_STRIDE, SAMPLE_SKIP] = [89, 55];
const MOST_CULLS = 4;
/** Culling ends when it changes less than this share of the sightings. */
const SETTLED_SHARE = 0.001;
/** The adjustment's last step is a smaller share than this of the result's own standard deviation. */
const LAST_STEP = 0.3;
/** Or it promises less than this share of the cost, as when only a few weak poses still move. */
const LAST_SHARE = 1e-4;

export class JointAdjustment {
  /** The root mean square image error after each step, as the loss counts it. */
  readonly history: number[] = [];
  converged = true;

  constructor(private readonly network: Network) {}

  /** From rough beacons and poses. A robust loss that narrows brings them near, and then outliers can be told. */
  run(): void {
    const { network } = this;
    this.readmit();
    const rows = this.sample();
    let noise = network.noise(rows);
    for (
      let round = 0, before = Number.POSITIVE_INFINITY;
      round < MOST_ROUGH_ROUNDS && noise < before / ROUGH_GAIN;
      round++
    ) {
      this.adjust(network.problem(rows, cauchy(OUTLIER_SIGMAS * noise)), ROUGH);
      [before, noise] = [noise, network.noise(rows)];
    }
    this.cull(noise);
  }

  /** From beacons that are nearly right: sorts the sightings by the usual noise, adjusts, and repeats. */
  cull(firstNoise = this.network.noise()): void {
    const { network } = this;
    for (let round = 0; round < MOST_CULLS; round++) {
      const before = network.states.slice();
      const noise = round === 0 ? firstNoise : network.noise();
      network.resect(strict(noise));
      select(network, noise);
      this.finish(noise);
      const changes = before.reduce((sum, state, row) => sum + Number(state !== network.states[row]), 0);
      if (changes <= SETTLED_SHARE * before.length) break;
    }
  }

  /** Plain least squares on the sightings in use. */
  finish(noise = this.network.noise()): void {
    this.converged = this.adjust(this.network.problem(), {
      tolerance: LAST_SHARE,
      negligibleCost: (LAST_STEP * noise) ** 2,
    });
  }

  /** Until the beacons have moved, a seeming outlier may be the only news of a misplaced beacon. */
  private readmit(): void {
    const { states, frames, frameOf, survey } = this.network;
    const rows: number[] = [];
    states.forEach((state, row) => {
      if (state === REJECTED && frames[frameOf[row]]) rows.push(row);
    });
    const errors = residualLengths(this.network.observations(Int32Array.from(rows)));
    for (const [i, row] of rows.entries()) if (errors[i] < HOPELESS_ERROR * survey.focalLength) states[row] = USED;
    select(this.network);
  }

  /** The used rows of enough frames, from all through the recording, to show each beacon often. */
  private sample(): Int32Array {
    const { states, survey, points, frameOf } = this.network;
    const [seen, chosen] = [new Int32Array(points.length), new Uint8Array(survey.frameCount)];
    for (let pass = 0; pass < SAMPLE_STRIDE; pass++) {
      for (let frame = (pass * SAMPLE_SKIP) % SAMPLE_STRIDE; frame < chosen.length; frame += SAMPLE_STRIDE) {
        const beacons = survey
          .rowsOf(frame)
          .filter((row) => states[row] === USED)
          .map((row) => survey.beacon[row]);
        if (!beacons.some((beacon) => seen[beacon] < SAMPLED_SIGHTINGS)) continue;
        chosen[frame] = 1;
        for (const beacon of beacons) seen[beacon]++;
      }
    }
    return this.network.usedRows().filter((row) => chosen[frameOf[row]]);
  }

  private adjust(problem: Problem, limits: SolverOptions): boolean {
    const note = (cost: number): void => {
      const error = Math.sqrt(cost / problem.observations[0].count);
      this.network.report(`adjusting: step ${this.history.push(error)}, image error ${error.toPrecision(4)}`);
    };
    return solve(problem, { ...limits, onProgress: (_, cost) => note(cost) }).converged;
  }
}
