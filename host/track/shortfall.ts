// Why a recording gave no poses, or fewer than its light could have given.

import { OUTCOME_FIX, OUTCOME_POOR_FIT } from '../../shared/pose/solver-counters.js';
import type { Solver } from '../../shared/track/solver.js';
import { NoAnswerError } from '../errors.js';
import { explainNoFix } from '../findings/no-fix.js';
import type { Warn } from '../formats/io/warnings.js';
import { BUILT_IN_RIGS } from '../model/built-in-rigs.js';
import { idOfHex } from '../model/core.js';
import type { Recording } from './recording.js';
import type { TrackSummary } from './summary.js';

export function noFix(recording: Recording, solver: Solver, { stations }: TrackSummary): NoAnswerError {
  const { name, kind, rig, placed, counters, table, station } = recording;
  const ids = stations.flatMap(({ id }) => id ?? []);
  if (station && stations.length > 0 && !ids.map(idOfHex).includes(idOfHex(station))) {
    const remedy = ids.length > 0 ? `Choose ${ids.join(' or ')}` : 'No station in it tells its id: leave --station out';
    return new NoAnswerError(`no fix in ${name}: it has no station ${station}. ${remedy}.`);
  }
  const cause = explainNoFix({ light: counters, solver: solver.counters, table }, { rig, placed });
  const defaulted = kind === 'angles' && rig === BUILT_IN_RIGS.vrduino && stations.length > 0;
  const hint = defaulted ? " The rig is taken for a VRduino: a Crazyflie's log needs --rig lighthouse-deck." : '';
  return new NoAnswerError(`no fix in ${name}: ${cause}${hint}`);
}

export function warnOfShortfall({ name, placed }: Recording, solver: Solver, summary: TrackSummary, warn?: Warn): void {
  for (const { key, id = key } of summary.stations.filter(({ worldFromStation }) => placed && !worldFromStation))
    warn?.(
      `station ${id} is not used, for the stations file does not place it. Add it with pharos calibrate stations.`,
    );
  const { outcomes } = solver.counters;
  if (outcomes[OUTCOME_POOR_FIT] * 2 <= outcomes[OUTCOME_FIX]) return;
  const cause = `no pose fits ${outcomes[OUTCOME_POOR_FIT]} of the ${summary.sweeps} sweeps in ${name}`;
  warn?.(`${cause}. Check that the rig matches, in size and in the order of its diodes; pharos doctor tells more.`);
}
