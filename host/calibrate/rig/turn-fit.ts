// The gyro against the light. Over a short interval both show one turn, each about its own axes:
// log(R1' R2) = X log(G1' G2), with R the rig's orientation, G the gyro's integral, and X rig from IMU.
import { makePose, rotationOf } from '../../math/pose.js';
import { conjugate, multiply, type Quaternion, rotate, toRotationVector } from '../../math/quaternion.js';
import { mean, median, quantile } from '../../math/statistics.js';
import { add, dot, norm, scale, subtract, type Vector } from '../../math/vector.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { type Observations, prior, residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { residualsOf } from '../../solve/verdict/residuals.js';
import { type Spread, spreadOf } from '../imu/spread.js';
import { WahbaSolver } from '../imu/wahba.js';
import { likelyOffsets } from '../timing/likely-offsets.js';
import { blurredAt, type GyroTrack } from './gyro-track.js';
import type { PathPose } from './rig-path.js';

/** Long enough for a turn to stand out of the light's noise, and short enough to follow a hand. */
const SPAN_SECONDS = { least: 0.2, most: 0.7 };
/** Radians. Near half a turn, a rotation vector jumps. */
const LARGEST_TURN = 2;
/** Turns up to this quantile of size count in full. */
const USUAL_QUANTILE = 0.8;
const FEWEST_TURNS = 12;
const MOST_SEARCHED = 300;
/** The lags that are tried around each likely one, in seconds. */
const SEARCH = { step: 0.02, reach: 0.2 };
/** For the derivatives by the lag, the scale and the three biases. */
const STEPS = [2e-3, 1e-3, 1e-3, 1e-3, 1e-3];
/** They hold what the motion leaves open: seconds, a share, and rad/s. */
const PRIORS = [0.05, 0.2, 0.1, 0.1, 0.1];
const ROUNDS = 4;
/** Radians. A closer fit is not believed, so that the priors hold on noiseless data. */
const LEAST_NOISE = 1e-4;

export interface Turn {
  from: PathPose;
  to: PathPose;
  /** As the light saw it, about the rig's axes. */
  seen: Vector;
}

export interface TurnStart {
  orientation: Quaternion;
  lag: number;
  /** The true rate over the one that is read. */
  gyroScale: number;
  /** The typical error, as a share of the turn. */
  misfit: number;
}

export interface TurnFit extends TurnStart {
  bias: Vector;
  /** The part of the misfit that is no noise. It comes from the light's optics, and bends the fit as much as it shows. */
  systematic: number;
  /** Of the orientation about x, y and z, the lag, and the scale. */
  spread(): Spread;
}

export function turnsOf(path: readonly PathPose[]): Turn[] {
  let next = 0;
  return path.flatMap((from) => {
    while (next < path.length && path[next].t < from.t + SPAN_SECONDS.least) next++;
    const to = path[next];
    if (!to || to.t > from.t + SPAN_SECONDS.most) return [];
    return { from, to, seen: toRotationVector(multiply(conjugate(rotationOf(from.pose)), rotationOf(to.pose))) };
  });
}

/** The median of each turn's error over its size, in which the turns count by their size, up to a usual one. */
function misfitOf(turns: readonly Turn[], errors: ArrayLike<number>): number {
  const sizes = turns.map(({ seen }) => norm(seen));
  const usual = quantile(sizes, USUAL_QUANTILE);
  const ranked = sizes
    .map((size, i) => ({ share: errors[i] / size, weight: Math.min(size, usual) ** 2 }))
    .sort((a, b) => a.share - b.share);
  let left = ranked.reduce((sum, { weight }) => sum + weight, 0) / 2;
  for (const { share, weight } of ranked) {
    left -= weight;
    if (left < 0) return share;
  }
  return Infinity;
}

/** Wahba's problem on the turns, at one lag. A second pass weighs down the outliers, such as mirrored poses. */
function startAt(all: readonly Turn[], gyro: GyroTrack, lag: number): TurnStart | undefined {
  const turns = all.filter(({ from, to }) => gyro.covers(from.t + lag, to.t + lag));
  if (turns.length < Math.max(FEWEST_TURNS, all.length / 4)) return undefined;
  const felt = turns.map(({ from, to }) => gyro.summed(from.t + lag, to.t + lag));
  const fading = (sizes: number[]): number[] => {
    const usual = quantile(sizes, USUAL_QUANTILE);
    return sizes.map((size) => 1 / (1 + (size / usual) ** 4));
  };
  const fit = (weights: number[]) => {
    const solver = new WahbaSolver();
    for (const [i, { seen }] of turns.entries())
      solver.add(Float64Array.from(felt[i]), Float64Array.from(seen), weights[i]);
    const { rotation, scale: gyroScale } = solver.solve();
    const errors = turns.map(({ seen }, i) => norm(add(seen, rotate(rotation, felt[i]), -gyroScale)));
    return { orientation: rotation, gyroScale, errors };
  };
  const [bySeen, byFelt] = [turns.map(({ seen }) => seen), felt].map((vectors) => fading(vectors.map(norm)));
  const first = bySeen.map((weight, i) => weight * byFelt[i]);
  const { errors, ...found } = fit(fading(fit(first).errors).map((weight, i) => weight * first[i]));
  return found.gyroScale > 0 ? { ...found, lag, misfit: misfitOf(turns, errors) } : undefined;
}

/** The best of the lags near 0, and of those at which the two rates of turn correlate, however far those are. */
export function findTurnStart(turns: readonly Turn[], gyro: GyroTrack): TurnStart | undefined {
  const { least } = SPAN_SECONDS;
  const times = Array.from(gyro.t).filter(
    (t, i) => Math.floor(t / SEARCH.step) > Math.floor(gyro.t[i - 1] / SEARCH.step),
  );
  const felt = { t: times, value: times.map((t) => norm(gyro.summed(t, t + least))) };
  const seen = {
    t: turns.map(({ from }) => from.t),
    value: turns.map(({ from, to, seen }) => norm(seen) / (to.t - from.t)),
  };
  const sample = turns.filter((_, i) => i % Math.ceil(turns.length / MOST_SEARCHED) === 0);
  const reach = SEARCH.reach / SEARCH.step;
  const bestNear = (centre: number): TurnStart | undefined =>
    Array.from({ length: 2 * reach + 1 }, (_, i) => startAt(sample, gyro, centre + (i - reach) * SEARCH.step))
      .filter((start) => start !== undefined)
      .sort((a, b) => a.misfit - b.misfit)[0];
  // Motion that repeats fits at other lags too, so a far one has to fit twice as well.
  const cost = ({ lag, misfit }: TurnStart): number => (Math.abs(lag) > SEARCH.reach ? 2 : 1) * misfit;
  return [0, ...likelyOffsets(felt, seen)]
    .flatMap((centre) => bestNear(centre) ?? [])
    .sort((a, b) => cost(a) - cost(b))[0];
}

/** The gyro's turns for the lag, the scale and the biases in `values`, blurred as the light's poses are. */
function feltTurns(turns: readonly Turn[], gyro: GyroTrack, [lag, gyroScale, ...bias]: number[]): Vector[] {
  const at = gyro.integrated(gyroScale, bias as Vector);
  const blurred = (pose: PathPose): Quaternion => blurredAt(at, pose, lag);
  return turns.map(({ from, to }) => toRotationVector(multiply(conjugate(blurred(from)), blurred(to))));
}

/** Linear in the gyro's parameters about their present values. */
class TurnResiduals implements Observations {
  readonly size = 3;
  readonly count: number;
  readonly loss = cauchy(3);
  noise = 1;
  private readonly origin: number[];
  private readonly felt: Vector[];
  private readonly slopes: Vector[][];

  constructor(
    private readonly turns: readonly Turn[],
    gyro: GyroTrack,
    private readonly blocks: readonly [rigFromImu: PoseBlock, gyro: Block],
  ) {
    this.count = turns.length;
    this.origin = blocks[1].values.slice();
    this.felt = feltTurns(turns, gyro, this.origin);
    this.slopes = STEPS.map((step, k) =>
      feltTurns(turns, gyro, this.origin.with(k, this.origin[k] + step)).map((turn, i) =>
        scale(subtract(turn, this.felt[i]), 1 / step),
      ),
    );
  }

  blocksOf(): readonly Block[] {
    return this.blocks;
  }

  evaluate(index: number, residual: Float64Array, jacobian?: Float64Array): void {
    const [{ matrix }, { values }] = this.blocks;
    const width = 6 + values.length;
    const row = (i: number, v: Vector): number =>
      (matrix[3 * i] * v[0] + matrix[3 * i + 1] * v[1] + matrix[3 * i + 2] * v[2]) / this.noise;
    const turned = [0, 1, 2].map((i) =>
      values.reduce(
        (sum, value, k) => sum + (value - this.origin[k]) * row(i, this.slopes[k][index]),
        row(i, this.felt[index]),
      ),
    );
    for (let i = 0; i < 3; i++) {
      residual[i] = this.turns[index].seen[i] / this.noise - turned[i];
      if (!jacobian) continue;
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      jacobian[i * width + 3 + j] = -turned[k];
      jacobian[i * width + 3 + k] = turned[j];
      for (let p = 0; p < values.length; p++) jacobian[i * width + 6 + p] = -row(i, this.slopes[p][index]);
    }
  }
}

/** The share of the residuals' power that neighbours have in common. Each is cut down to one standard deviation. */
function slowShare(residuals: TurnResiduals): number {
  const { values } = residualsOf(residuals);
  const cut = Array.from({ length: residuals.count }, (_, i) => {
    const residual: Vector = [values[3 * i], values[3 * i + 1], values[3 * i + 2]];
    return scale(residual, 1 / Math.max(1, norm(residual)));
  });
  return Math.max(0, mean(cut.slice(1).map((one, i) => dot(one, cut[i]))) / mean(cut.map((one) => dot(one, one))));
}

/** Refines a start whose scale is near 1. */
export function fitTurns(all: readonly Turn[], gyro: GyroTrack, start: TurnStart): TurnFit | undefined {
  const turns = all.filter(({ from, to }) => {
    const [first, last] = [from.t + start.lag - SEARCH.reach / 2, to.t + start.lag + SEARCH.reach / 2];
    return (
      gyro.covers(first, last) && start.gyroScale * gyro.travel(from.t + start.lag, to.t + start.lag) < LARGEST_TURN
    );
  });
  if (turns.length < FEWEST_TURNS) return undefined;
  const rigFromImu = new PoseBlock(makePose([0, 0, 0], start.orientation)).hold([0, 1, 2]);
  const parameters = new Block([start.lag, start.gyroScale, 0, 0, 0]);
  const priors = [prior(parameters, PRIORS), prior(rigFromImu, [1, 1, 1, Math.PI, Math.PI, Math.PI])];
  for (let round = 1; ; round++) {
    const residuals = new TurnResiduals(turns, gyro, [rigFromImu, parameters]);
    residuals.noise = Math.max(median(residualLengths(residuals)), LEAST_NOISE);
    const problem = { observations: [residuals, ...priors] };
    solve(problem, { tolerance: 1e-6, maxIterations: 10 });
    if (round < ROUNDS) continue;
    const [lag, gyroScale, ...bias] = parameters.values;
    const misfit = misfitOf(
      turns,
      residualLengths(residuals).map((length) => length * residuals.noise),
    );
    const spread = (): Spread =>
      spreadOf(problem, residuals, [
        [rigFromImu, [3, 4, 5]],
        [parameters, [0, 1]],
      ]);
    return {
      orientation: rotationOf(rigFromImu.pose),
      lag,
      gyroScale,
      bias: bias as Vector,
      misfit,
      systematic: misfit * Math.sqrt(slowShare(residuals)),
      spread,
    };
  }
}
