import type { BoardSetup } from '../model/board-messages.js';
import type { Problem, ProblemCode } from '../model/diagnosis.js';
import type { RigDescription } from '../model/tracking.js';
import { findCodeFaults, findLoneReceiver } from './code-findings.js';
import { findImuFaults } from './imu-findings.js';
import { blameEchoes, findDiodeFaults, findDisturbances, findNoStation } from './light-findings.js';
import { findConflict, findGlints, findPoorTracking, findUncalibrated, findUnknownStations } from './pose-findings.js';
import type { Reading } from './reading.js';
import { explainState } from './states.js';
import { tallyOf, usableSweeps } from './tally.js';
import { capitalised } from './words.js';

/** What is known beyond the counters. */
export interface Circumstances {
  /** Its normals tell a dead diode from one that faces away. */
  rig?: RigDescription;
  /** Whether a stations file sets the world frame. Left out, the counters are taken as a guide. */
  placed?: boolean;
  /** The diode that the board's capture costs a few edges. */
  sharedDiode?: number;
}

/** The first release did not name the diode on A3. */
const FIRST_SHARED_DIODE = 3;

export function circumstancesOf(setup: BoardSetup | undefined): Circumstances {
  if (!setup) return { sharedDiode: FIRST_SHARED_DIODE };
  const { rig, stations, input, sharedDiode = input === 'pulses' ? FIRST_SHARED_DIODE : undefined } = setup;
  return { rig, placed: stations.some(({ worldFromStation }) => worldFromStation), sharedDiode };
}

const CODES_OF_STATES = new Map<string, ProblemCode>([
  ['dark', 'no-light'],
  ['nosync', 'no-sync'],
  ['hidden', 'few-diodes'],
  ['misfit', 'rig-mismatch'],
  ['astray', 'unknown-station'],
]);

/** The interpreted engine has no counters, only one word. */
function problemsOfState(state = 'dark'): Problem[] {
  if (state === 'fix') return [];
  const message = capitalised(explainState(state));
  return [{ code: CODES_OF_STATES.get(state) ?? 'no-fix', message }];
}

/** The problems that the counters show between two readings, the most basic first. It is cheap enough for each status. */
export function findProblems(
  after: Reading,
  before?: Reading,
  { rig, placed, sharedDiode }: Circumstances = {},
): Problem[] {
  if (!after.counters) return problemsOfState(after.state);
  const tally = tallyOf(after, before);
  const codeFaults = [...findCodeFaults(after, before)];
  if (tally.stations.length === 0) return codeFaults.length > 0 ? codeFaults : [findNoStation(tally)];
  const lone = findLoneReceiver(after, before);
  if (lone) return [lone];
  const nothingAdmitted = tally.unplaced > 0 && usableSweeps(tally) === 0;
  const hasFile = placed ?? (nothingAdmitted || after.stations.some(({ worldFromStation }) => worldFromStation));
  const conflict = findConflict(tally);
  return [
    ...codeFaults,
    ...findDiodeFaults(tally, rig, sharedDiode),
    ...(hasFile ? findUnknownStations(tally) : []),
    ...blameEchoes(tally, conflict ? [conflict] : [...findPoorTracking(tally)]),
    ...findUncalibrated(tally),
    ...findGlints(tally),
    ...findDisturbances(tally),
    ...findImuFaults(after, before),
  ];
}
