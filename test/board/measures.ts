// What is measured on a trial.
import { rms } from '../../host/math/statistics.js';
import { MILLIMETRE } from '../../host/math/units.js';
import { TOTAL_FRAMING } from '../../shared/lighthouse/light-counters.js';

export const SWEEP_SECONDS = 1 / 120;
/** Shorter than any sync flash. */
const LONGEST_HIT_SECONDS = 50e-6;

/** Runs on, and gives the rates over that time. */
export function measure(trial, seconds) {
  const [start, work] = [trial.seconds, trial.meter.work];
  trial.run(seconds);
  const poses = trial.said('pose', start);
  const elapsed = trial.seconds - start;
  return { poses, rate: Math.round(poses.length / elapsed), millions: (trial.meter.work - work) / elapsed / 1e6 };
}

export const errorMillimetres = (trial, poses) => rms(poses.map((pose) => trial.errorOf(pose))) / MILLIMETRE;

/** All that has been counted as lost by the next status line: by the board, and by the reader from the lines' numbers. */
export function lossesOf(trial) {
  const { lost, gaps, unsent, counters } = trial.next('status').status;
  const { poses, damagedLines } = trial.parser.losses;
  return lost + gaps + unsent + (counters?.totals[TOTAL_FRAMING] ?? 0) + poses + damagedLines;
}

/** From the end of each sweep's last hit until the computer has the last byte of its line. */
export function latencies(trial, poses, pulses) {
  const hitEnds = pulses
    .filter(({ seconds }) => seconds < LONGEST_HIT_SECONDS)
    .map((hit) => trial.lightStart + hit.time + hit.seconds);
  return poses.map(
    ({ instant, arrived }) => 1000 * (arrived - hitEnds.findLast((end) => end < instant + SWEEP_SECONDS / 8)),
  );
}
