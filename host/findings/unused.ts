// How much of the light gave no pose, and why.
import type { UnusedInput } from '../model/diagnosis.js';
import { share, type Tally, total, usableSweeps } from './tally.js';
import { listed, percent } from './words.js';

/** Good real recordings leave up to a fifth of their pulses unused. */
const MUCH = 0.25;
const MOST = 0.5;
const FROM_STRANGER = 'come from a station';
const WORTH_NAMING = 0.05;

function unused(what: UnusedInput['what'], whole: number, counts: [count: number, reason: string][]): UnusedInput[] {
  const reasons = counts.map(([count, reason]) => ({ reason, share: share(count, whole) }));
  const part = Math.min(total(reasons, 'share'), 1);
  const named = reasons.filter((one) => one.share >= WORTH_NAMING).sort((a, b) => b.share - a.share);
  return part < MUCH ? [] : [{ what, share: part, reasons: named }];
}

/** Each stage at which much was left: pulses that joined no sweep, sweeps that gave no pose, and hits that were outliers. */
export function findUnused(tally: Tally, placed: boolean): UnusedInput[] {
  const { diodes, stations, unplaced, fewDiodes, poorFits, rough, settling, stale, late, outside } = tally;
  const [pulses, overlong] = [total(diodes, 'pulses'), total(diodes, 'overlong')];
  const hasFlashes = stations.every(({ station }) => station.version === 1);
  const strays = hasFlashes
    ? pulses - total(diodes, 'syncs') - total(diodes, 'hits') - overlong - late - outside
    : tally.strays;
  const [used, rejected] = [total(stations, 'usedHits'), total(stations, 'rejectedHits')];
  const stranger = placed ? 'that the stations file does not place' : 'that has no place without a stations file';
  return [
    ...unused('pulses', pulses + stale, [
      [stale, 'are far out of order in time'],
      [overlong, 'are longer than any that a station makes'],
      [outside + late, 'fall outside the sweeps of the stations found'],
      [Math.max(strays, 0), "fit no station's rhythm"],
    ]),
    ...unused('sweeps', usableSweeps(tally) + unplaced, [
      [unplaced, `${FROM_STRANGER} ${stranger}`],
      [fewDiodes, 'reach too few diodes'],
      [poorFits, 'fit no pose of the rig'],
      [rough, 'come from one station that is too far away'],
      [settling, 'come while a new lock is on trial'],
    ]),
    ...unused('hits', used + rejected, [[rejected, 'miss the pose that the others give']]),
  ];
}

/** Sweeps go unused in any room, and a summary says how many. A problem that was named explains lost sweeps and hits. */
export function isAlarming({ what, reasons }: UnusedInput, isExplained: boolean): boolean {
  const lost = total(
    reasons.filter(({ reason }) => !reason.startsWith(FROM_STRANGER)),
    'share',
  );
  return what === 'pulses' || (!isExplained && (what === 'hits' || lost > MOST));
}

export function describeUnused({ what, share: part, reasons }: UnusedInput): string {
  const why =
    reasons.length === 1
      ? `they ${reasons[0].reason}`
      : listed(reasons.map((one) => `${percent(one.share)} ${one.reason}`));
  return `${percent(part)} of the ${what} are not used: ${why}.`;
}
