// What the solver's counters say about the rig and the stations.

import type { Problem } from '../model/diagnosis.js';
import type { StationDescription } from '../model/tracking.js';
import { FEWEST } from './light-findings.js';
import { type StationTally, share, type Tally, total, usableSweeps } from './tally.js';
import { capitalised, listed, percent, stationName } from './words.js';

/** Enough flashes or turns for three whole broadcasts. */
const SYNCS_TO_CALIBRATE = 1400;
/** Below this share of sweeps with a pose, the reason for the rest is worth telling. */
const GOOD_POSE_SHARE = 0.5;
const ROUGH_SHARE = 0.1;
const GLIMPSED_DIODES = 2.5;
/** A station serves much better than another if it sees the rig this many times as often. */
export const MUCH_MORE = 1.5;

export function movedStation(stations: readonly StationDescription[], evidence: string): Problem {
  return {
    code: 'moved-station',
    message: `The light of ${listed(stations.map(stationName))} does not fit the stations file: ${evidence}. A station has moved, or the file is wrong (another room's, or with a rotation transposed). Run pharos calibrate stations, and if that does not mend it, check --rig.`,
  };
}

export function betterStation(
  better: StationDescription,
  world: StationDescription,
  evidence: string,
  isLive = false,
): Problem {
  const choice = isLive ? 'restart the board with only that station in view' : `give --station ${better.id}`;
  const alone = better.id || isLive ? `To use it instead, ${choice}. ` : '';
  return {
    code: 'better-station',
    message: `The world is the frame of ${stationName(world)}, but ${stationName(better)} would serve much better: ${evidence}. ${alone}To use both, run pharos calibrate stations, and give its file with --stations.`,
  };
}

/** `world` is the slot whose frame is the world, when there is no stations file. */
export function findBusierStation({ stations }: Tally, world: number | undefined): Problem[] {
  const own = stations.find(({ station }) => station.slot === world);
  const [busiest] = stations.toSorted((a, b) => b.hits - a.hits);
  if (!own || busiest.hits < MUCH_MORE * own.hits + FEWEST) return [];
  return [
    betterStation(busiest.station, own.station, `it hits the diodes ${busiest.hits} times, against ${own.hits}`, true),
  ];
}

export function rigMismatch(evidence: string): Problem {
  return {
    code: 'rig-mismatch',
    message: `The rig does not match the light: ${evidence}. Check --rig (positions in metres), and that the diodes are not swapped.`,
  };
}

function unknownStation(station: StationDescription): Problem {
  const name = stationName(station);
  return {
    code: 'unknown-station',
    message:
      station.id || station.version === 2
        ? `${capitalised(name)} is not used, because the stations file has no place for it. If this is the wrong stations file, give the right one; else run pharos calibrate stations.`
        : `The stations file cannot be matched to ${name} before it has sent its id. Keep it in view for 3 s or more, or leave out --stations.`,
  };
}

export function findUnknownStations({ stations }: Tally): Problem[] {
  const unplaced = stations.filter(({ station, sweeps }) => !station.worldFromStation && sweeps > 0);
  return unplaced.map(({ station }) => unknownStation(station));
}

export function* findUncalibrated({ stations }: Tally): Generator<Problem> {
  for (const { station, syncs, sweeps, badFrames } of stations) {
    if (station.calibration || sweeps === 0 || (badFrames < 2 && syncs < SYNCS_TO_CALIBRATE)) continue;
    yield {
      code: 'uncalibrated',
      message: `The factory calibration of ${stationName(station)} has not arrived, so positions may be off by centimetres. Keep the diodes in its full view for 10 s, or give a stations file that has it.`,
    };
  }
}

const isShunned = ({ usedHits, rejectedHits }: StationTally): boolean => rejectedHits > usedHits * 4;

/** A station that has moved still lights the whole rig, and one that is seen only in a mirror seldom does. */
const isGlimpsed = ({ hits, sweeps }: StationTally): boolean => hits < GLIMPSED_DIODES * sweeps;

export function findGlints({ stations }: Tally): Problem[] {
  const glints = stations.filter((one) => one.rejectedHits >= FEWEST && isShunned(one) && isGlimpsed(one));
  return glints.map(({ station }) => ({
    code: 'reflections',
    message: `The light of ${stationName(station)} reaches only one or two diodes, and misses the pose that another station gives, so it is not used. It is probably a reflection. Cover mirrors and glass, or give the rig a clear view of that station.`,
  }));
}

/** With stations that disagree, the tracker follows one at a time: many hits are used, and many others rejected. */
export function findConflict({ stations, diodes }: Tally): Problem | undefined {
  const placed = stations.filter((one) => one.station.worldFromStation && one.sweeps >= FEWEST && !isGlimpsed(one));
  const used = total(placed, 'usedHits');
  const rejected = total(placed, 'rejectedHits') - total(diodes, 'doubleHits');
  if (placed.length < 2 || Math.min(used, rejected) < FEWEST) return undefined;
  const isTorn = rejected * 2 > used && used * 2 > rejected;
  if (!isTorn && (!placed.some(isShunned) || placed.every(isShunned))) return undefined;
  const suspects = placed.some(isShunned) ? placed.filter(isShunned) : placed;
  return movedStation(
    suspects.map(({ station }) => station),
    'the hits of one station miss the pose that another gives',
  );
}

export function* findPoorTracking(tally: Tally): Generator<Problem> {
  const { fixes, fewDiodes, poorFits, rough, settling, unplaced } = tally;
  const sweeps = usableSweeps(tally);
  if (rough >= FEWEST && share(rough, sweeps) > ROUGH_SHARE) {
    yield {
      code: 'too-far',
      message: `In ${percent(share(rough, sweeps))} of the sweeps only one station sees the rig, from too far for its size, so the pose would be centimetres off and is withheld. Keep two stations in view, or move nearer.`,
    };
  }
  const failures = fewDiodes + poorFits;
  if (sweeps === 0 ? unplaced > 0 : share(failures, sweeps - settling) <= 1 - GOOD_POSE_SHARE) return;
  if (poorFits > fewDiodes || (fixes === 0 && poorFits >= FEWEST)) {
    yield rigMismatch(`no pose explains ${percent(share(poorFits, sweeps))} of the sweeps`);
    return;
  }
  yield {
    code: 'few-diodes',
    message: `Too few diodes see both sweeps of one station, so ${percent(share(fixes, sweeps))} of the sweeps give a pose. Turn the diodes towards a station, within its 120 degree view, and clear the line of sight.`,
  };
}
