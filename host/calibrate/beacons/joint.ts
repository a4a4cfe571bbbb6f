// Joint adjustment: all beacons and all poses move at once, to the least sum of squared image errors.
import { cauchy, type Loss } from '../../solve/least-squares/loss.js';
import { residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { strict } from '../../solve/resection/resector.js';
import { WILD } from '../../solve/wild.js';
import { type Network, REJECTED, USED } from './network.js';
import { select } from './selection.js';

/** In radians. A sighting that misses by more is of another beacon, however rough the starting positions. */
const HOPELESS_ERROR = 0.5;
const MOST_ROUGH_ROUNDS = 8;
/** The robust rounds only need to come near: the share of the cost at which one stops, and its most steps. */
const ROUGH = { tolerance: 0.01, maxIterations: 15 };
const MOST_CULLS = 4;
/** Culling ends when it changes less than this share of the sightings. */
const SETTLED_SHARE = 0.001;
/** The adjustment ends when its next step is a smaller share than this of the beacons' own standard deviation. */
const LAST_STEP = 0.03;

export class JointAdjustment {
  /** The root mean square image error after each step, as the loss counts it. */
  readonly history: number[] = [];
  converged = true;

  constructor(private readonly network: Network) {}

  /** From rough beacons and poses. A robust loss that narrows brings them near, and then wild sightings can be told. */
  run(): void {
    const { network } = this;
    this.readmit();
    for (let round = 0, noise = network.noise(); round < MOST_ROUGH_ROUNDS; round++) {
      this.adjust(cauchy(WILD * noise), ROUGH);
      const before = noise;
      noise = network.noise();
      if (noise > before / 2) break;
    }
    this.cull();
  }

  /** From beacons that are nearly right: sorts the sightings by the usual noise, adjusts, and repeats. */
  cull(): void {
    const { network } = this;
    for (let round = 0; round < MOST_CULLS; round++) {
      const before = network.states.slice();
      network.report('culling wild sightings');
      const noise = network.noise();
      network.resect(strict(noise));
      select(network, noise);
      this.finish();
      const changes = before.reduce((sum, state, row) => sum + Number(state !== network.states[row]), 0);
      if (changes <= SETTLED_SHARE * before.length) break;
    }
  }

  /** Plain least squares on the sightings in use. */
  finish(): void {
    this.converged = this.adjust(undefined, { negligibleCost: (LAST_STEP * this.network.noise()) ** 2 });
  }

  /** Until the beacons have moved, a sighting that looks wild may be the only news of a misplaced beacon. */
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

  private adjust(loss: Loss | undefined, limits: object): boolean {
    const problem = this.network.problem(loss);
    const note = (cost: number): void => {
      const error = Math.sqrt(cost / problem.observations[0].count);
      this.network.report(`adjusting: step ${this.history.push(error)}, image error ${error.toPrecision(4)}`);
    };
    return solve(problem, { ...limits, onProgress: (_, cost) => note(cost) }).converged;
  }
}
