import { STATION_HZ } from '../../shared/lighthouse/tick-clock.js';
import { type DiodeTally, type StationTally, share, type Tally, usableSweeps } from '../findings/tally.js';
import type { Diagnosis, DiodeReport, StationReport } from '../model/diagnosis.js';

function diodeReport({ diode, pulses, hits, hitTicks, doubleHits }: DiodeTally, seconds: number): DiodeReport {
  return {
    diode,
    pulses,
    rate: seconds > 0 ? pulses / seconds : undefined,
    hits,
    hitWidth: hitTicks > 0 ? share(hitTicks, hits) / STATION_HZ : undefined,
    doubleHitShare: share(doubleHits, hits),
  };
}

function stationReport({ station, syncs, lostSyncs, sweeps, goodFrames, badFrames }: StationTally): StationReport {
  const { id, version, key, mode, calibration, up, worldFromStation } = station;
  return {
    id,
    version,
    key: key >= 0 ? key : undefined,
    ...(version === 2 ? { channel: key + 1 } : { mode: 'ABC'[mode ?? -1] }),
    calibrated: calibration !== undefined,
    calibration,
    up,
    worldFromStation,
    sweeps,
    lostSyncShare: share(lostSyncs, syncs + lostSyncs),
    goodFrames,
    badFrames,
  };
}

/** The figures of a diagnosis that come from the counters. */
export function summarise(tally: Tally): Pick<Diagnosis, 'seconds' | 'diodes' | 'stations' | 'poses' | 'poseShare'> {
  const { seconds, diodes, stations, fixes } = tally;
  return {
    seconds,
    diodes: diodes.map((diode) => diodeReport(diode, seconds)),
    stations: stations.map(stationReport),
    poses: fixes,
    poseShare: share(fixes, usableSweeps(tally)),
  };
}
