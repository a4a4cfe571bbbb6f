// Joint adjustment: all beacons and all poses move at once, to the least sum of squared image errors.
import type { SolverOptions } from '../../solve/least-squares/levenberg-marquardt.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { residualLengths } from '../../solve/least-squares/problem.js';
import { ReducedEquations } from '../../solve/least-squares/reduced-equations.js';
import { solveEquations } from '../../solve/least-squares/solve.js';
import type { Uncertainty } from '../../solve/least-squares/uncertainty.js';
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
const SAMPLED_SIGHTINGS = 30;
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
    this.readmit();
    this.cull(this.approach());
  }

  /** Returns the noise that is left. */
  private approach(): number {
    const { network } = this;
    const rows = this.sample();
    const problem = network.problem(rows);
    const equations = new ReducedEquations(problem);
    let noise = network.noise(rows);
    for (
      let round = 0, before = Number.POSITIVE_INFINITY;
      round < MOST_ROUGH_ROUNDS && noise < before / ROUGH_GAIN;
      round++
    ) {
      problem.observations[0].loss = cauchy(OUTLIER_SIGMAS * noise);
      this.adjust(equations, ROUGH);
      [before, noise] = [noise, network.noise(rows)];
    }
    return noise;
  }

  /** From beacons that are nearly right: sorts the sightings by the usual noise, and adjusts until they stay sorted. */
  cull(firstNoise = this.network.noise()): void {
    const { network } = this;
    for (let round = 0; round < MOST_CULLS; round++) {
      const before = network.states.slice();
      const noise = round === 0 ? firstNoise : network.noise();
      network.resect(strict(noise));
      select(network, noise);
      const changes = before.reduce((sum, state, row) => sum + Number(state !== network.states[row]), 0);
      if (changes <= SETTLED_SHARE * before.length) break;
      this.finish(noise);
    }
  }

  /** Plain least squares on the sightings in use. */
  finish(noise = this.network.noise()): void {
    this.converged = this.adjust(new ReducedEquations(this.network.problem()), {
      tolerance: LAST_SHARE,
      negligibleCost: (LAST_STEP * noise) ** 2,
    });
  }

  /**
   * Finishes too, and gives the uncertainty. After `cull` one step is often all that is left, and then both come from one
   * pass over the sightings.
   */
  conclude(uncertaintyOf: () => Uncertainty): Uncertainty {
    const uncertainty = uncertaintyOf();
    const { variance, redundancy } = uncertainty;
    const cost = uncertainty.takeLastStep(variance * (LAST_STEP ** 2 + LAST_SHARE * redundancy));
    if (cost === undefined) {
      this.finish();
      return uncertaintyOf();
    }
    this.note(cost, this.network.count(USED));
    this.converged = true;
    return uncertainty;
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

  private adjust(equations: ReducedEquations, limits: SolverOptions): boolean {
    const onProgress = (_: number, cost: number): void => this.note(cost, equations.layout.blocksOfObservation.count);
    return solveEquations(equations, { ...limits, onProgress }).converged;
  }

  private note(cost: number, sightings: number): void {
    const error = Math.sqrt(cost / sightings);
    this.network.report(`adjusting: step ${this.history.push(error)}, image error ${error.toPrecision(4)}`);
  }
}
