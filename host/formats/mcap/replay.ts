import { findStation, Station } from '../../../shared/lighthouse/station.js';
import type { Sweep, SweepSink } from '../../../shared/lighthouse/sweep.js';
import { ImuReading } from '../../../shared/track/imu-reading.js';
import { NoAnswerError } from '../../errors.js';
import type { BoardSetup, BoardStatus, RawImuSample, RawMessage, SlotReport } from '../../model/board-messages.js';
import { fillStation, secondsOf, setSeconds } from '../../model/core.js';
import type { LightSource, Receiver } from '../../model/light-source.js';
import { describeLosses, eachLoss, type LinkLosses, type Losses } from '../../model/losses.js';
import type { Input } from '../io/input.js';
import type { ReadOptions } from '../io/warnings.js';
import { countOf, type RecordedOutage } from './format.js';
import { type RawDecoder, rawDecoder } from './raw-decoders.js';
import { type RecordedEntry, readMcap } from './reader.js';

/** How many messages are held while looking for the settings and the first status: about a minute's. */
const MOST_HELD = 500;

/** A recording's raw light, decoded as the board decoded it and timed by the board's clock. */
export async function openMcap(input: Input, options: ReadOptions & { device?: string } = {}): Promise<LightSource> {
  const batches = readMcap(input, {
    ...options,
    everyBoard: false,
    topics: ['/setup', '/status', '/pulses', '/coded', '/deck', '/imu', '/losses'],
  });
  const { held, setup, status } = await readOpening(batches);
  if (!setup?.clockHz || setup.engine === 'js') {
    await batches.return(undefined);
    throw new NoAnswerError(
      setup
        ? `${input.name} has no raw light, as the interpreted engine sends none. Record with the native engine, or give this file to pharos view.`
        : `${input.name} does not have the board's settings. Record again, for a second or more.`,
    );
  }
  const settings = setup;
  async function* decode(receiver: Receiver): AsyncGenerator<void> {
    const replay = new Replay(settings, status?.stations ?? [], receiver);
    try {
      yield replay.play(held);
      for await (const batch of batches) yield replay.play(batch);
    } finally {
      await batches.return(undefined);
    }
    replay.finish(input.name, options);
  }
  const station = status?.stations.find(({ slot }) => slot === status.world)?.id;
  const stations = setup.stations.length > 0 ? setup.stations : undefined;
  return { kind: 'mcap', raw: true, clockHz: setup.clockHz, rig: setup.rig, stations, station, decode };
}

interface Opening {
  held: RecordedEntry[];
  setup?: BoardSetup;
  status?: BoardStatus;
}

async function readOpening(batches: AsyncIterator<RecordedEntry[]>): Promise<Opening> {
  const opening: Opening = { held: [] };
  while (!(opening.setup && opening.status?.stations.length) && opening.held.length < MOST_HELD) {
    const next = await batches.next();
    if (next.done) break;
    for (const entry of next.value) {
      opening.held.push(entry);
      if (entry.message.kind === 'setup') opening.setup ??= entry.message.setup;
      if (entry.message.kind === 'status' && !opening.status?.stations.length) opening.status = entry.message.status;
    }
  }
  return opening;
}

/** Decodes a board's raw light on the host, whether recorded or live. */
export class Replay implements SweepSink {
  private readonly decoder: RawDecoder;
  private readonly reading = new ImuReading();
  private last?: RawMessage;
  /** Added to the board's time once it has restarted, so that time never runs back. */
  private lead = 0;
  private losses: Losses & Partial<LinkLosses> = eachLoss(0);
  /** What the restarts since the last light add to it, once that light has been decoded. */
  private restartLead?: number;

  constructor(
    setup: BoardSetup,
    private reports: SlotReport[],
    private readonly receiver: Receiver,
  ) {
    this.decoder = rawDecoder(setup, { ...receiver, sink: this });
  }

  play(entries: Pick<RecordedEntry, 'message'>[]): void {
    for (const { message } of entries) {
      if (message.kind === 'pulses' || message.kind === 'deck') this.feed(message);
      if (message.kind === 'imu') for (const sample of message.samples) this.feedImu(sample);
      if (message.kind === 'status') this.reports = message.status.stations;
      if (message.kind === 'losses') this.losses = message.losses;
      if (message.kind === 'losses' && message.outage?.restarted) this.noteRestart(message.outage);
    }
  }

  finish(name: string, { warn }: ReadOptions): void {
    this.decoder.finish();
    const { losses, lead } = this;
    const lost = describeLosses(lead === 0 ? losses : { ...losses, outages: 0 });
    if (lost) warn?.(`${name} lost ${lost} while it was recorded.`);
    const gap =
      losses.outageSeconds === undefined ? '' : `, and was not heard for ${losses.outageSeconds.toFixed(1)} s`;
    if (lead !== 0) warn?.(`the board restarted during ${name}${gap}. Times after that go on from those before.`);
  }

  onSweep(sweep: Sweep): void {
    const { now, wrapSeconds } = this.decoder;
    const wraps = Math.round(((this.last as RawMessage).t - secondsOf(now)) / wrapSeconds);
    setSeconds(sweep.time, secondsOf(sweep.time) + wraps * wrapSeconds + this.lead);
    this.recognise(sweep.slot);
    this.receiver.sink.onSweep(sweep);
  }

  private noteRestart({ before, seconds, after }: RecordedOutage): void {
    this.restartLead = (this.restartLead ?? 0) + before + seconds - after;
  }

  private feedImu(sample: RawImuSample): void {
    const { reading } = this;
    setSeconds(reading.time, sample[0] + this.lead + (this.restartLead ?? 0));
    reading.gyro.set(sample.slice(1, 4) as number[]);
    reading.acceleration.set(sample.slice(4, 7) as number[]);
    reading.saturated = sample.at(7) === 1;
    this.receiver.imu?.onImu(reading);
  }

  private feed(raw: RawMessage): void {
    const { last, restartLead } = this;
    if (last) {
      const step = raw.t - last.t;
      const restarted = restartLead !== undefined || step < 0;
      const missing = restarted || raw.number !== (last.number + countOf(last)) >>> 0;
      this.decoder.bridge(restarted ? -Math.abs(step) : step, missing);
      // Early recordings do not say how long the board was away.
      if (restartLead === undefined && step < 0) this.lead += Math.ceil(-step) + 1;
    }
    this.lead += restartLead ?? 0;
    this.restartLead = undefined;
    this.last = raw;
    this.decoder.feed(raw);
  }

  /** The board knew its stations before the recording began, which may be too short for them to say it all again. */
  private recognise(slot: number): void {
    const { table } = this.receiver;
    const { calibrated, key, epoch } = table.slots[slot];
    if (calibrated || epoch > 0) return;
    const candidates = this.reports.length === 1 ? this.reports : this.reports.filter((report) => report.key === key);
    if (candidates.length !== 1 || !candidates[0].calibration) return;
    const station = new Station();
    fillStation(station, candidates[0]);
    if (![-1, slot].includes(findStation(table.slots, station.id))) return;
    table.adopt(slot, Object.assign(station, { key, mode: candidates[0].mode ?? -1 }));
  }
}
