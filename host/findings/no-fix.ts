import { type Circumstances, findProblems } from './findings.js';
import { type CoreState, readingOf } from './reading.js';

/** Why a run of the core gave no pose, with the remedy. It begins in lower case, to follow "no fix: ". */
export function explainNoFix(core: CoreState, circumstances?: Circumstances): string {
  const problem = findProblems(readingOf(0, core), undefined, circumstances).find(
    ({ code }) => code !== 'uncalibrated',
  );
  const cause = problem?.message ?? 'The light does not last long enough for a pose.';
  return `${cause[0].toLowerCase()}${cause.slice(1)} pharos doctor tells more.`;
}
