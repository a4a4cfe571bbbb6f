// Checks the stations file and the rig's size against the light: two stations that see the rig at once must see it in
// one place. A turned station makes their rays miss each other, and a rig of the wrong size makes both ranges wrong by
// one share. These explanations, and that of a station that has moved, compete by their costs.
import type { StationTable } from '../../../shared/lighthouse/station.js';
import { angleBetweenDirections } from '../../math/directions.js';
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { poseOfTransform } from '../../math/pose.js';
import { median } from '../../math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../math/units.js';
import { norm, type Vector } from '../../math/vector.js';
import { describeStation } from '../../model/core.js';
import type { Problem } from '../../model/diagnosis.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import { movedStation } from '../pose-findings.js';
import { type Steps, stepwise } from '../steps.js';
import { capitalised, percent, stationName } from '../words.js';
import { type Explanation, explain, type Suspect } from './explanations.js';
import { type Pair, pairsOf, type Sighting, slotsOf } from './sighting-pairs.js';

/** Under the 2 % and 0.3 degrees that are to be reported. Calibrated real rooms measure the size to 0.8 %. */
const LEAST_SIZE_ERROR = 0.014;
const LEAST_TURN = 0.22 * DEGREE;
/** With the Crazyflie client's stations files, the two rays typically pass 2 to 14 mm from each other. */
const LEAST_MISS = 0.015;
/** By this much an explanation must cost less than a sound room. */
const LEAST_GAIN = 0.8;
const LEAST_SIZE_GAIN = 2;
/**
 * A stations file that is poor all round is fitted a little better by any turn. So a turn must remove most of the cost,
 * or else remove a clear amount and leave no more than calibrated real rooms have.
 */
const MOST_COST_LEFT = 0.33;
const CLEAR_GAIN = 3.5;
const REAL_ROOM_COST = 5;
/** An explanation rules out a rival that costs this many times as much, and this much more. */
const LEAD_RATIO = 1.5;
const LEAST_LEAD = 0.3;
/** A station was bumped if the gaps grow by this ratio. Those below the quiet misfit count as alike. */
const STEP_RATIO = 2;
const QUIET_MISFIT = 0.5;
/** Of the turn. */
const STILL_SHARE = 0.1;
const FEWEST_PAIRS = 5;
const MOST_PAIRS = 48;

const outdoes = (cost: number, rival: number): boolean => rival > LEAD_RATIO * cost + LEAST_LEAD;

function wrongSize(size: number): Problem {
  const [error, word] = size < 1 ? [1 / size - 1, 'large'] : [1 - 1 / size, 'small'];
  return {
    code: 'rig-size',
    message: `The rig file is ${percent(error)} too ${word} for the rig that two stations measure. Check the spacing of the diodes, and multiply their positions in the file by ${size.toFixed(3)}. If the spacing is right, the distance between the stations is wrong instead: run pharos calibrate stations.`,
  };
}

const gapText = (metres: number): string => `the stations see the rig ${(metres / MILLIMETRE).toFixed(0)} mm apart`;

const missOf = (pairs: readonly Pair[]): number => median(pairs.map(({ miss }) => miss));

/** A turn about the line between two stations looks the same whichever made it, so there may be several suspects. */
function turnedStation(suspects: StationDescription[], turn: number, pairs: readonly Pair[], late: boolean): Problem {
  const names = suspects.map(stationName).join(' or ');
  const rival = late ? '' : ' That also makes up for a wrong factory calibration, which looks the same.';
  const when = late ? ` at about ${pairs[0].t.toFixed(1)} s` : '';
  return {
    code: 'moved-station',
    message: `${capitalised(names)} ${late ? 'turned' : 'has turned'} by about ${(turn / DEGREE).toFixed(1)} degrees from the stations file${when}, so ${gapText(turn * median(pairs.flatMap(({ centres }) => centres.map(norm))))}. Fix it firmly in place, and run pharos calibrate stations.${rival}`,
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

/** Whether a station saw the rig stay where it was from just before `onset` to just after, which clears it of a bump. */
function sawNoChange(pairs: readonly Pair[], onset: number, slot: number, turn: number): boolean {
  const directions = (part: readonly Pair[]): Vector[] =>
    part.flatMap(({ slots, centres }) => centres.filter((_, side) => slots[side] === slot));
  const [before, after] = [directions(pairs.slice(0, onset)).at(-2), directions(pairs.slice(onset)).at(1)];
  return before !== undefined && after !== undefined && angleBetweenDirections(before, after) < STILL_SHARE * turn;
}

export function* findDisagreement(
  table: StationTable,
  rig: RigDescription,
  moments: Sighting[][],
): Steps<Problem | undefined> {
  const worldFromStations = table.slots.map(({ worldFromStation }) => poseOfTransform(worldFromStation));
  const describe = (slot: number): StationDescription => describeStation(table.slots[slot], table.slots[slot].key);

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
    const isExplained = best.cost < MOST_COST_LEFT * sound.cost || (gain > CLEAR_GAIN && best.cost < REAL_ROOM_COST);
    // A rig does not grow during a recording. Its size shows even where the stations file is poor too.
    const isPlain =
      best === size
        ? !late && Math.abs(size.size - 1) > LEAST_SIZE_ERROR && gain > LEAST_SIZE_GAIN
        : best.turn > LEAST_TURN && gain > LEAST_GAIN && isExplained;
    if (!isPlain || outdoes((yield* ranked('move', slotsOf(chosen)))[0].cost, best.cost)) return undefined;
    if (best === size) return wrongSize(size.size);
    const possible = turns.filter(({ cost }) => !outdoes(best.cost, cost)).map(({ slot = 0 }) => slot);
    const changed = possible.filter((slot) => !sawNoChange(all, all.length - pairs.length, slot, best.turn));
    return turnedStation((changed.length > 0 ? changed : possible).map(describe), best.turn, pairs, late);
  }

  /** For a disagreement that no one fault explains. A station that is in every bad couple of several is the cause. */
  function findMiss(pairs: readonly Pair[]): Problem | undefined {
    const couples = [...new Set(pairs.map(({ slots }) => `${slots}`))].map((key) =>
      pairs.filter(({ slots }) => `${slots}` === key),
    );
    const bad = couples.filter((own) => own.length >= FEWEST_PAIRS && missOf(own) > LEAST_MISS);
    if (bad.length === 0) return undefined;
    const involved = slotsOf(bad.flat());
    const common = involved.filter((slot) => bad.every(([{ slots }]) => slots.includes(slot)));
    return movedStation((common.length > 0 ? common : involved).map(describe), gapText(missOf(bad.flat())));
  }

  const placed = moments.map((sightings) => sightings.filter(({ slot }) => table.slots[slot].placed));
  const all = (yield* stepwise(placed, (seen) => pairsOf(worldFromStations, rig, seen))).flat();
  if (all.length < FEWEST_PAIRS) return undefined;
  const since = all.slice(onsetOf(all));
  const late = since.length < all.length;
  // The gaps also change as the rig moves about, so a bump is only believed where no lasting fault explains them all.
  const problem =
    (yield* nameFault(all, false)) ?? (late ? yield* nameFault(since, true) : undefined) ?? findMiss(since);
  if (!problem || slotsOf(all).every((slot) => table.slots[slot].calibrated)) return problem;
  return { ...problem, message: `${problem.message} A factory calibration is missing, which may be the real cause.` };
}
