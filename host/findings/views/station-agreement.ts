// Checks the stations file and the rig's size against the light: two stations that see the rig at once must see it in
// one place. Each knows the direction to the rig well, and its range from how large the rig looks. So a turned station
// makes the two rays miss each other, and a rig of the wrong size makes both ranges wrong by one share.
//
// Each explanation is a least-squares fit in which one thing is free, and all else may be off by what is usual in a
// sound room. The explanations compete by their costs.
import type { StationTable } from '../../../shared/lighthouse/station.js';
import { choleskyFactor } from '../../../shared/math/cholesky.js';
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { type Pose, poseOfTransform, positionOf, rotationOf, transformPoint } from '../../math/pose.js';
import { rotate } from '../../math/quaternion.js';
import { median } from '../../math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { add, centroid, cross, distance, dot, norm, scale, subtract, unit, type Vector } from '../../math/vector.js';
import { describeStation } from '../../model/core.js';
import type { Problem } from '../../model/diagnosis.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import { Block, PoseBlock } from '../../solve/least-squares/blocks.js';
import { cauchy } from '../../solve/least-squares/loss.js';
import { type Observations, prior } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { movedStation } from '../pose-findings.js';
import { type Steps, stepwise } from '../steps.js';
import { capitalised, percent, stationName } from '../words.js';

/** Where one station sees the rig. */
export interface Sighting {
  t: number;
  slot: number;
  stationFromRig: Pose;
}

/** Two sightings of one instant. */
interface Pair {
  t: number;
  slots: number[];
  /** The rig's centre in each station's frame. */
  centres: Vector[];
  /** L of the covariance L L' of the gap between the two, row by row. */
  factor: Float64Array;
  /** That gap in metres, the same without what the ranges may be off by, and the same in standard deviations. */
  gap: number;
  miss: number;
  misfit: number;
}

interface Suspect {
  fault: 'none' | 'size' | 'turn' | 'move';
  slot?: number;
}

interface Explanation extends Suspect {
  cost: number;
  /** The rig's true size over that in its file. */
  size: number;
  /** Of the suspect station. */
  turn: number;
}

// Standard deviations in sound rooms. A sighting's errors come from the optics and do not average out.
const DIRECTION_SIGMA = 4e-4;
const RANGE_SHARE_SIGMA = 0.005;
/** Of the angle across the rig. */
const SPAN_SIGMA = 5e-5;
const USUAL = { size: 0.005, turn: 0.06 * DEGREE, move: 0.004 };
const FREE = { size: 0.3, turn: 1 * DEGREE, move: 0.3 };
const OUTLIER_SIGMAS = 4;

/** A little under the 2 % and 0.3 degrees that are to be reported. */
const LEAST_SIZE_ERROR = 0.016;
const LEAST_TURN = 0.22 * DEGREE;
/** With the Crazyflie client's stations files, the two rays typically pass 2 to 14 mm from each other. */
const LEAST_MISS = 0.015;
/** By this much an explanation must cost less than a sound room. */
const LEAST_GAIN = 0.8;
const LEAST_SIZE_GAIN = 3;
/** A stations file that is poor all round is fitted a little better by any turn. */
const MOST_COST_LEFT = 0.33;
/** An explanation rules out a rival that costs this many times as much, and this much more. */
const LEAD_RATIO = 1.5;
const LEAST_LEAD = 0.3;
/** A station was bumped if the gaps grow by this ratio. Those below the quiet misfit count as alike. */
const STEP_RATIO = 2;
const QUIET_MISFIT = 0.5;
const FEWEST_PAIRS = 5;
const MOST_PAIRS = 48;

const AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const rigCentre = ({ sensors }: RigDescription): Vector => centroid(sensors.map(({ position }) => position));

export const rigSpan = (rig: RigDescription): number =>
  2 * Math.max(...rig.sensors.map(({ position }) => distance(position, rigCentre(rig))));

const slotsOf = (pairs: readonly Pair[]): number[] => [...new Set(pairs.flatMap(({ slots }) => slots))];

/** The x of L x = gap. */
function whitened(l: Float64Array, gap: Vector): Vector {
  const x = gap[0] / l[0];
  const y = (gap[1] - l[3] * x) / l[4];
  return [x, y, (gap[2] - l[6] * x - l[7] * y) / l[8]];
}

function pairsOf(worldFromStations: Pose[], rig: RigDescription, moments: readonly Sighting[][]): Pair[] {
  const [centre, span] = [rigCentre(rig), rigSpan(rig)];
  const pairOf = (sightings: Sighting[]): Pair => {
    const slots = sightings.map(({ slot }) => slot);
    const centres = sightings.map(({ stationFromRig }) => transformPoint(stationFromRig, centre));
    const places = slots.map((slot, at) => transformPoint(worldFromStations[slot], centres[at]));
    const rays = slots.map((slot, at) => subtract(places[at], positionOf(worldFromStations[slot])));
    const factor = new Float64Array(9);
    for (const ray of rays) {
      const along = RANGE_SHARE_SIGMA ** 2 + ((norm(ray) * SPAN_SIGMA) / span) ** 2;
      factor.forEach((_, at) => {
        factor[at] +=
          along * ray[at % 3] * ray[Math.floor(at / 3)] + (at % 4 ? 0 : dot(ray, ray) * DIRECTION_SIGMA ** 2);
      });
    }
    choleskyFactor(factor, 3);
    const gap = subtract(places[0], places[1]);
    const across = Math.abs(dot(gap, unit(cross(rays[0], rays[1])))) || 0;
    const rangeSlack = OUTLIER_SIGMAS * Math.hypot(...[0, 3, 4, 6, 7, 8].map((at) => factor[at]));
    const miss = Math.max(across, norm(gap) - rangeSlack);
    return { t: sightings[0].t, slots, centres, factor, gap: norm(gap), miss, misfit: norm(whitened(factor, gap)) };
  };
  return moments.flatMap((seen) =>
    seen.flatMap((second, at) => seen.slice(0, at).map((first) => pairOf([first, second]))),
  );
}

function explain(worldFromStations: Pose[], pairs: readonly Pair[], suspect: Suspect): Explanation {
  const sigmaOf = (fault: keyof typeof USUAL, slot?: number): number =>
    (suspect.fault === fault && suspect.slot === slot ? FREE : USUAL)[fault];
  const size = new Block([1]);
  const stations = worldFromStations.map((pose) => new PoseBlock(pose));
  // The pairs together weigh as much as one.
  const weight = Math.sqrt(1 / pairs.length);
  const gaps: Observations = {
    count: pairs.length,
    size: 3,
    loss: cauchy(OUTLIER_SIGMAS * weight),
    blocksOf: (index) => [size, ...pairs[index].slots.map((slot) => stations[slot])],
    evaluate(index, residual, jacobian) {
      const { slots, centres, factor } = pairs[index];
      const poses = slots.map((slot) => stations[slot].pose);
      const rays = poses.map((pose, at) => rotate(rotationOf(pose), centres[at]));
      const [a, b] = poses.map((pose, at) => add(positionOf(pose), rays[at], size.values[0]));
      residual.set(whitened(factor, scale(subtract(a, b), weight)));
      if (!jacobian) return;
      const byStations = rays.flatMap((ray, at) =>
        [...AXES, ...AXES.map((axis) => scale(cross(axis, ray), size.values[0]))].map((way) => scale(way, at ? -1 : 1)),
      );
      [subtract(rays[0], rays[1]), ...byStations].forEach((way, column, { length }) => {
        for (const [row, value] of whitened(factor, way).entries()) jacobian[row * length + column] = value * weight;
      });
    },
  };
  const priors = slotsOf(pairs).map((slot) =>
    prior(stations[slot], [...Array(3).fill(sigmaOf('move', slot)), ...Array(3).fill(sigmaOf('turn', slot))]),
  );
  const observations = [gaps, prior(size, [sigmaOf('size')]), ...priors];
  const { cost } = solve({ observations }, { negligibleCost: 0.01, maxIterations: 30 });
  const slot = suspect.slot ?? 0;
  const turn = Math.hypot(...stations[slot].stepFrom(worldFromStations[slot]).slice(3));
  // The wide prior of a turn keeps the part of it that the light cannot show at zero, and is no evidence against it.
  const widePrior = suspect.fault === 'turn' ? (turn / FREE.turn) ** 2 : 0;
  return { ...suspect, cost: cost - widePrior, size: size.values[0], turn };
}

const outdoes = (cost: number, rival: number): boolean => rival > LEAD_RATIO * cost + LEAST_LEAD;

function wrongSize(size: number): Problem {
  const [error, word] = size < 1 ? [1 / size - 1, 'large'] : [1 - 1 / size, 'small'];
  return {
    code: 'rig-size',
    message: `The rig file is ${percent(error)} too ${word} for the rig that two stations measure. Check the spacing of the diodes, and multiply their positions in the file by ${size.toFixed(3)}. If the spacing is right, the distance between the stations is wrong instead: run pharos calibrate stations.`,
  };
}

const gapText = (pairs: readonly Pair[]): string =>
  `the stations see the rig ${(median(pairs.map(({ gap }) => gap)) / MILLIMETRE).toFixed(0)} mm apart`;

/** A turn about the line between two stations looks the same whichever made it, so there may be several suspects. */
function turnedStation(suspects: StationDescription[], turn: number, pairs: readonly Pair[], late: boolean): Problem {
  const names = suspects.map(stationName).join(' or ');
  const when = late ? ` at about ${pairs[0].t.toFixed(1)} s` : '';
  return {
    code: 'moved-station',
    message: `${capitalised(names)} ${late ? 'turned' : 'has turned'} by about ${(turn / DEGREE).toFixed(1)} degrees from the stations file${when}, so ${gapText(pairs)}. Fix it firmly in place, and run pharos calibrate stations.`,
  };
}

/** Where the gaps step up to `STEP_RATIO` times what they were, and stay there; 0 if they never do. */
function onsetOf(pairs: readonly Pair[]): number {
  const sizes = pairs.map(({ misfit }) => Math.log(misfit + QUIET_MISFIT));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let [before, best, onset] = [0, 0, 0];
  for (let count = 1; count <= pairs.length - FEWEST_PAIRS; count++) {
    before += sizes[count - 1];
    const rest = pairs.length - count;
    const step = (total - before) / rest - before / count;
    const score = step * Math.sqrt(count * rest);
    if (count >= FEWEST_PAIRS && step > Math.log(STEP_RATIO) && score > best) [best, onset] = [score, count];
  }
  return onset;
}

export function* findDisagreement(
  table: StationTable,
  rig: RigDescription,
  moments: Sighting[][],
): Steps<Problem | undefined> {
  const worldFromStations = table.slots.map(({ worldFromStation }) => poseOfTransform(worldFromStation));
  const describe = (slot = 0): StationDescription => describeStation(table.slots[slot], table.slots[slot].key);

  function* nameFault(pairs: readonly Pair[], late: boolean): Steps<Problem | undefined> {
    const chosen = evenlyChosen(pairs, MOST_PAIRS);
    function* ranked(fault: Suspect['fault'], slots: (number | undefined)[] = [undefined]): Steps<Explanation[]> {
      const explanations = yield* stepwise(slots, (slot) => explain(worldFromStations, chosen, { fault, slot }));
      return explanations.sort((a, b) => a.cost - b.cost);
    }
    const [sound] = yield* ranked('none');
    if (sound.cost < LEAST_GAIN) return undefined;
    const [size] = yield* ranked('size');
    const turns = yield* ranked('turn', slotsOf(chosen));
    const best = size.cost < turns[0].cost ? size : turns[0];
    const gain = sound.cost - best.cost;
    // A rig does not grow during a recording. Its size shows even where the stations file is poor too.
    const isPlain =
      best === size
        ? !late && Math.abs(size.size - 1) > LEAST_SIZE_ERROR && gain > LEAST_SIZE_GAIN
        : best.turn > LEAST_TURN && gain > LEAST_GAIN && best.cost < MOST_COST_LEFT * sound.cost;
    if (!isPlain || outdoes((yield* ranked('move', slotsOf(chosen)))[0].cost, best.cost)) return undefined;
    if (best === size) return wrongSize(size.size);
    const suspects = turns.filter(({ cost }) => !outdoes(best.cost, cost)).map(({ slot }) => describe(slot));
    return turnedStation(suspects, best.turn, pairs, late);
  }

  /** For a disagreement that no one fault explains. A station that is in every bad couple of several is the cause. */
  function findMiss(pairs: readonly Pair[]): Problem | undefined {
    const couples = [...new Set(pairs.map(({ slots }) => `${slots}`))].map((key) =>
      pairs.filter(({ slots }) => `${slots}` === key),
    );
    const bad = couples.filter((own) => own.length >= FEWEST_PAIRS && median(own.map(({ miss }) => miss)) > LEAST_MISS);
    if (bad.length === 0) return undefined;
    const involved = slotsOf(bad.flat());
    const common = involved.filter((slot) => bad.every(([{ slots }]) => slots.includes(slot)));
    return movedStation((common.length > 0 ? common : involved).map(describe), gapText(bad.flat()));
  }

  const placed = moments.map((sightings) => sightings.filter(({ slot }) => table.slots[slot].placed));
  const all = pairsOf(worldFromStations, rig, placed);
  if (all.length < FEWEST_PAIRS) return undefined;
  const since = all.slice(onsetOf(all));
  const late = since.length < all.length;
  // The gaps also change as the rig moves about, so a bump is only believed where no lasting fault explains them all.
  const problem =
    (yield* nameFault(all, false)) ?? (late ? yield* nameFault(since, true) : undefined) ?? findMiss(since);
  if (!problem || slotsOf(all).every((slot) => table.slots[slot].calibrated)) return problem;
  return { ...problem, message: `${problem.message} A factory calibration is missing too, which can look the same.` };
}
