// A recording, cut into short moments and thinned to a bounded size, whatever its length.
import type { StationTable } from '../../../shared/lighthouse/station.js';
import type { Sweep, SweepSink } from '../../../shared/lighthouse/sweep.js';
import { describeStation, secondsOf } from '../../model/core.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';

export interface WalkHit {
  sensor: number;
  angle: number;
  time: number;
}

export interface WalkSweep {
  /** The index in `Walk.stations`. */
  station: number;
  axis: number;
  hits: WalkHit[];
}

/** So short that the rig's velocity counts as constant. */
export interface Moment {
  time: number;
  sweeps: WalkSweep[];
}

export interface Walk {
  rig: RigDescription;
  /** Those that were seen, in order of key. One that the stations file placed has `worldFromStation`. */
  stations: StationDescription[];
  /** All entries of the stations file, if there was one. */
  known: StationDescription[];
  moments: Moment[];
}

export interface CalibrationOptions {
  /** The measured distance between the two stations with the lowest keys. It sets the scale. */
  baseline?: number;
  onProgress?(message: string): void;
}

/** Each plane of a version 1 pair passes twice in this time, which is what makes velocity observable. */
const MOMENT_SECONDS = 0.0625;
/** Once noise is averaged this far, only errors that repeat are left. */
const MOST_HITS = 48_000;
/** A rig whose angles change less than this is at rest, and its errors repeat too. */
const REST_ANGLE = 2e-3;
const MOST_MOMENTS_AT_REST = 12;

const hitCount = ({ sweeps }: Moment): number => sweeps.reduce((sum, { hits }) => sum + hits.length, 0);

/** Whether most hits of `moment` that `anchor` has too are where they were. A newly seen station counts as a change. */
function isAtRest(moment: Moment, anchor: Moment): boolean {
  let balance = 0;
  for (const { station, axis, hits } of moment.sweeps) {
    const earlier = anchor.sweeps.find((sweep) => sweep.station === station && sweep.axis === axis);
    if (!earlier) return false;
    for (const { sensor, angle } of hits) {
      const twins = earlier.hits.filter((hit) => hit.sensor === sensor);
      if (twins.length > 0) balance += twins.some((hit) => Math.abs(hit.angle - angle) < REST_ANGLE) ? 1 : -2;
    }
  }
  return balance > 0;
}

/** Takes the sweeps of a decoder or a reader whose stations are in `table`. */
export class WalkCollector implements SweepSink {
  /** One for each stay of a station in a slot. */
  private readonly visitors: StationDescription[] = [];
  private readonly stays: { epoch: number; visitor: number }[] = [];
  private moments: Moment[] = [];
  private open: WalkSweep[] = [];
  private openedAt = 0;
  private anchor: Moment = { time: 0, sweeps: [] };
  private restCount = 0;
  private offered = 0;
  private stride = 1;
  private hits = 0;

  constructor(
    private readonly rig: RigDescription,
    private readonly table: StationTable,
  ) {}

  onSweep(sweep: Sweep): void {
    const time = secondsOf(sweep.time);
    if (Math.abs(time - this.openedAt) >= MOMENT_SECONDS) this.close();
    if (this.open.length === 0) this.openedAt = time;
    const hits = Array.from({ length: sweep.count }, (_, i) => ({
      sensor: sweep.sensors[i],
      angle: sweep.angles[i],
      time: time + sweep.offsets[i],
    }));
    this.open.push({ station: this.visitorIn(sweep.slot), axis: sweep.axis, hits });
  }

  /** Joins the stays of one station. A stay that ended before its id arrived is left out when others told theirs. */
  finish(): Walk {
    this.close();
    const nameOf = ({ id, version, key }: StationDescription): string => id ?? `${version} ${key}`;
    const isStranger = ({ id, key }: StationDescription): boolean =>
      !id && this.visitors.some((other) => other.id && other.key === key);
    const named = new Map(this.visitors.filter((one) => !isStranger(one)).map((one) => [nameOf(one), one]));
    const stations = [...named.values()].sort((a, b) => a.key - b.key);
    const indices = this.visitors.map((one) => stations.findIndex((station) => nameOf(station) === nameOf(one)));
    const moments = this.moments.map(({ time, sweeps }) => ({
      time,
      sweeps: sweeps.map((sweep) => ({ ...sweep, station: indices[sweep.station] })).filter((s) => s.station >= 0),
    }));
    const known = this.table.known.map(describeStation).filter((_, key) => this.table.known[key].version !== 0);
    return { rig: this.rig, stations, known, moments };
  }

  private visitorIn(slot: number): number {
    const station = this.table.slots[slot];
    if (this.stays[slot]?.epoch !== station.epoch)
      this.stays[slot] = { epoch: station.epoch, visitor: this.visitors.length };
    const { visitor } = this.stays[slot];
    this.visitors[visitor] = describeStation(station, station.key < 0 ? slot : station.key);
    return visitor;
  }

  private close(): void {
    const sweeps = this.open;
    this.open = [];
    if (sweeps.length < 2) return;
    const moment = { time: (sweeps[0].hits[0].time + sweeps[sweeps.length - 1].hits[0].time) / 2, sweeps };
    if (!isAtRest(moment, this.anchor)) {
      this.anchor = moment;
      this.restCount = 0;
    }
    if (this.restCount++ >= MOST_MOMENTS_AT_REST || this.offered++ % this.stride !== 0) return;
    this.moments.push(moment);
    this.hits += hitCount(moment);
    if (this.hits <= MOST_HITS) return;
    this.moments = this.moments.filter((_, index) => index % 2 === 0);
    this.hits = this.moments.reduce((sum, kept) => sum + hitCount(kept), 0);
    this.stride *= 2;
  }
}

/** As messages and reports call a station. */
export const stationName = ({ id, key }: { id?: string; key: number }): string => id ?? `number ${key}`;
