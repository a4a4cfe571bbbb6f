import { LightCounters } from '../../shared/lighthouse/light-counters.js';
import type { PulseSink } from '../../shared/lighthouse/pulse.js';
import type { StationTable } from '../../shared/lighthouse/station.js';
import type { SweepSink } from '../../shared/lighthouse/sweep.js';
import { STATION_HZ } from '../../shared/lighthouse/tick-clock.js';
import { HITS_PER_DIODE } from '../../shared/pose/sweep-matcher.js';
import { InputError } from '../errors.js';
import { readImu } from '../formats/imu.js';
import { type Input, openInput, type Source } from '../formats/io/input.js';
import { LIMITS } from '../formats/io/limits.js';
import { openLight } from '../formats/recordings/detect.js';
import type { LightOptions } from '../formats/recordings/options.js';
import { BUILT_IN_RIGS } from '../model/built-in-rigs.js';
import { coreStations, SLOT_COUNT } from '../model/core.js';
import type { ImuLog } from '../model/imu.js';
import type { LightSource, Receiver, RecordingKind } from '../model/light-source.js';
import type { RigDescription, StationDescription } from '../model/tracking.js';
import { ImuMerge, type RecordingSink } from './imu-merge.js';
import { ReadAhead } from './read-ahead.js';
import { resolveSetup, type Setup, type SetupOptions } from './setup.js';

/** Where the rig or the stations are left out, the recording's own serve. With no rig at all, it is the VRduino. */
export interface RecordingOptions extends LightOptions, SetupOptions {
  /** An IMU's samples on the recording's clock, or their file. Left out, the recording's own serve. False refuses them. */
  imu?: ImuLog | Source | false;
}

interface ImuChoice {
  imu?: ImuLog | false;
}

/** Keeps the poses of one step few when a long wait for a station's id ends. */
const SWEEPS_A_STEP = 2048;
/** Below, a flash's bits cannot be told apart. Above, the 32-bit count wraps too often. */
const CLOCK_RANGE = [1e6, 1e9];

/** An IMU file that spans less than this share of the light's time is probably on another clock. */
const LEAST_OVERLAP = 0.5;

/** For diagnosis, which must see the light as it is. */
export interface ProbeOptions {
  /** Sees each version 1 pulse before the decoder does. */
  tap?: PulseSink;
  /** Sensors that the rig lacks are decoded and counted, not refused. Their hits are left out of the sweeps. */
  anyRig?: boolean;
  /** False gives each sweep at once, with what a board would know of its station by then. */
  readAhead?: boolean;
}

/** The kinds whose sensor numbers come from any device. */
const ANY_DEVICE: RecordingKind[] = ['pulses', 'angles', 'libsurvive', 'lines'];

function withinRig(diodeCount: number, sink: SweepSink): SweepSink {
  return {
    onSweep(sweep) {
      const { count, sensors, angles, offsets } = sweep;
      sweep.count = 0;
      for (let hit = 0; hit < count; hit++)
        if (sensors[hit] < diodeCount) sweep.add(sensors[hit], angles[hit], offsets[hit]);
      if (sweep.count > 0) sink.onSweep(sweep);
    },
  };
}

/** A rig that was made from a SteamVR device keeps that device's frame, and so the place of its IMU. */
function withDeviceImu(rig: RigDescription, device: RigDescription | undefined): RigDescription {
  return rig.channelMap && !rig.imu && device?.imu ? { ...rig, imu: device.imu } : rig;
}

function warnOfOtherClock(name: string, log: ImuLog, light: ImuMerge['light'], warn: LightOptions['warn']): void {
  let [start, end] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let row = 0; row < log.t.length; row++) {
    if (log.t[row] < start) start = log.t[row];
    if (log.t[row] > end) end = log.t[row];
  }
  const shared = Math.min(end, light.end) - Math.max(start, light.start);
  if (!(shared < LEAST_OVERLAP * (light.end - light.start))) return;
  const span = (from: number, to: number): string => `from ${from.toFixed(1)} to ${to.toFixed(1)} s`;
  warn?.(
    `the IMU's samples run ${span(start, end)}, and the light of ${name} ${span(light.start, light.end)}. ` +
      'The rest is tracked by light alone. Give the samples on the clock of the poses that pharos track prints.',
  );
}

/** Any recording of Lighthouse light, as sweeps. It can be played once. */
export class Recording {
  readonly name: string;
  readonly kind: RecordingKind;
  readonly rig: RigDescription;
  /** Those of the stations file, or else of the recording. */
  readonly stations: StationDescription[];
  /** Whether `stations` set the world frame. */
  readonly placed: boolean;
  /** Otherwise, the id of the station whose frame is to be the world, if one was chosen. */
  readonly station?: string;
  /** Of its pulses or ticks. */
  readonly clockHz: number;
  /** When a sink gets a sweep, the sweep's slot here has its station, identified and calibrated if the light allows. */
  readonly table: StationTable;
  /** What the decoder has seen. It runs ahead of the sweeps. */
  readonly counters: LightCounters;

  constructor(
    private readonly input: Pick<Input, 'name' | 'close'>,
    private readonly source: LightSource,
    private readonly options: LightOptions & ProbeOptions & Setup & ImuChoice,
  ) {
    this.name = input.name;
    this.kind = source.kind;
    this.rig = withDeviceImu(options.rig ?? source.rig ?? BUILT_IN_RIGS.vrduino, source.rig);
    this.stations = options.stations ?? (options.station ? [] : (source.stations ?? []));
    this.placed = this.stations.some(({ worldFromStation }) => worldFromStation);
    this.station = this.placed ? undefined : (options.station ?? source.station);
    this.clockHz = source.clockHz ?? options.clock ?? STATION_HZ;
    this.table = coreStations(this.stations);
    const widened = options.anyRig && !this.rig.channelMap && ANY_DEVICE.includes(this.kind);
    this.counters = new LightCounters(SLOT_COUNT, widened ? LIMITS.diodes : this.rig.sensors.length);
  }

  async play(sink: RecordingSink): Promise<void> {
    for await (const _ of this.steps(sink));
  }

  /** Gives the sink a piece of the recording at each step. Leaving the loop closes the input. */
  async *steps(sink: RecordingSink): AsyncGenerator<void> {
    const { rig, table, counters, source } = this;
    const { tap, anyRig, readAhead = true, imu, warn } = this.options;
    const merge = new ImuMerge(sink, (sink.onImu && imu) || undefined);
    const receiver = {
      rig,
      table,
      counters,
      tap,
      sink: anyRig ? withinRig(rig.sensors.length, merge) : merge,
      imu: sink.onImu && imu === undefined ? merge : undefined,
    };
    try {
      if (source.raw && readAhead) yield* this.readAhead(receiver, merge);
      else for await (const _ of source.decode(receiver)) yield merge.thin();
      merge.finish();
      if (imu) warnOfOtherClock(this.name, imu, merge.light, warn);
      yield;
    } finally {
      await this.close();
    }
  }

  /** For a recording that will not be played after all. */
  close(): Promise<void> {
    return this.input.close();
  }

  private async *readAhead(receiver: Receiver, merge: ImuMerge): AsyncGenerator<void> {
    const table = coreStations(this.stations);
    const ahead = new ReadAhead(table, this.table, receiver.sink, this.counters.diodeCount * HITS_PER_DIODE, merge);
    for await (const _ of this.source.decode({ ...receiver, table, sink: ahead })) {
      while (ahead.release(SWEEPS_A_STEP, merge.isCrowded)) yield;
      yield merge.thin();
    }
    while (ahead.release(SWEEPS_A_STEP, true)) yield;
  }
}

function checkClock(clock: number | undefined): void {
  if (clock === undefined || (clock >= CLOCK_RANGE[0] && clock <= CLOCK_RANGE[1])) return;
  throw new InputError(
    `a clock of ${clock} Hz cannot time the light. Give ticks a second, from 1e6 to 1e9, such as 48e6.`,
  );
}

function warnOfUnusedOptions({ name, kind, station }: Recording, options: RecordingOptions): void {
  const { clock, device, lighthouse, warn } = options;
  const unused = [
    options.station !== undefined && !station && '--station is for use without a stations file',
    clock !== undefined && kind !== 'pulses' && kind !== 'ticks' && '--clock is for pulse and tick files',
    device !== undefined &&
      kind !== 'libsurvive' &&
      kind !== 'mcap' &&
      '--device is for libsurvive recordings and those of several boards',
    lighthouse !== undefined && kind !== 'angles' && '--lighthouse is for angle files',
  ];
  for (const text of unused) if (text) warn?.(`${text}, and is ignored for ${name}.`);
}

async function resolveImu({ imu, warn }: RecordingOptions): Promise<ImuChoice['imu']> {
  if (imu === undefined || imu === false || (typeof imu === 'object' && 'gyro' in imu)) return imu;
  return readImu(imu, { warn });
}

export async function openRecording(source: Source, options: RecordingOptions & ProbeOptions = {}): Promise<Recording> {
  checkClock(options.clock);
  const setup = await resolveSetup(options);
  const imu = await resolveImu(options);
  const input = await openInput(source);
  try {
    const light = await openLight(input, options);
    const recording = new Recording(input, light, { ...options, ...setup, imu });
    warnOfUnusedOptions(recording, options);
    return recording;
  } catch (error) {
    await input.close();
    throw error;
  }
}
