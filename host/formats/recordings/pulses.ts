import type { SweepSink } from '../../../shared/lighthouse/sweep.js';
import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { RecordedPulses } from '../../../shared/lighthouse/v1/recorded-pulses.js';
import type { LightSource, Receiver } from '../../model/light-source.js';
import type { Input } from '../io/input.js';
import { headText } from '../io/text.js';
import { streamTable } from '../table.js';
import { DiodeMap } from './diode-map.js';
import type { LightOptions } from './options.js';

export const PULSES = {
  kind: 'a pulse file',
  columns: {
    timestamp: { type: 'integer', aliases: ['timecode'] },
    sensor: { type: 'integer', aliases: ['sensor_id', 'diode'] },
    length: { type: 'integer', aliases: ['width'] },
  },
} as const;

/** The same with a unit of time in both headings, such as `timestamp (us)` and `length_us`. */
export const TIMED_PULSES = {
  kind: PULSES.kind,
  columns: {
    timestamp: { type: 'number', unit: 's', aliases: ['timecode', 'time', 'start'] },
    sensor: PULSES.columns.sensor,
    length: { type: 'number', unit: 's', aliases: ['width', 'duration'] },
  },
} as const;

/** For each diode. */
const REMEMBERED_ROWS = 4;
/** Real devices repeat a few rows when they start. */
const FEWEST_COPIES = 20;

export function hasTimeUnits(text: string): boolean {
  const { timestamp, length } = TIMED_PULSES.columns;
  const hasUnit = (...names: string[]): boolean =>
    new RegExp(`\\b(${names.join('|')})[ _([]+([mnuµμ]?s|sec|seconds)\\b`, 'i').test(text.normalize('NFKC'));
  return hasUnit('timestamp', ...timestamp.aliases) && hasUnit('length', ...length.aliases);
}

/** For a decoder whose clock reads zero at a whole second of the input's. */
export const sinkAfter = (origin: () => number, sink: SweepSink): SweepSink => ({
  onSweep(sweep) {
    sweep.time.whole += origin();
    sink.onSweep(sweep);
  },
});

/** Pulses under the recording's own sensor numbers, to the decoder. */
export class PulseFeed {
  private readonly decoder: RecordedPulses;

  constructor(
    private readonly receiver: Receiver,
    private readonly diodes: DiodeMap,
    clockHz = STATION_HZ,
  ) {
    this.decoder = new RecordedPulses(receiver.table, receiver.counters, Math.round(clockHz), receiver.sink);
  }

  add(sensor: number, startTicks: number, widthTicks: number): void {
    const diode = this.diodes.diodeOf(sensor);
    if (diode < 0) return;
    this.receiver.tap?.onPulse(diode, startTicks | 0, widthTicks | 0);
    this.decoder.onPulse(diode, startTicks | 0, widthTicks | 0);
  }

  finish(): void {
    this.decoder.finish();
  }
}

/** A diode cannot begin two pulses at one instant, so a row that equals one of its last few is a copy. */
class Copies {
  count = 0;
  private readonly recent = new Map<number, number[]>();

  isCopy(sensor: number, start: number, length: number): boolean {
    const rows = this.recent.get(sensor) ?? [];
    if (rows.length === 0) this.recent.set(sensor, rows);
    for (let at = 0; at < rows.length; at += 2) {
      if (rows[at] !== start || rows[at + 1] !== length) continue;
      this.count++;
      return true;
    }
    if (rows.push(start, length) > 2 * REMEMBERED_ROWS) rows.splice(0, 2);
    return false;
  }
}

export const openPulses = (input: Input, options: LightOptions): LightSource => ({
  kind: 'pulses',
  raw: true,
  async *decode(receiver) {
    const { clock = STATION_HZ, warn } = options;
    const timed = hasTimeUnits(headText(input));
    const ticksAUnit = timed ? clock : 1;
    const diodes = new DiodeMap(input.name, receiver);
    const copies = new Copies();
    let origin: number | undefined;
    const feed = new PulseFeed({ ...receiver, sink: sinkAfter(() => origin ?? 0, receiver.sink) }, diodes, clock);
    const tables = timed ? streamTable(input, TIMED_PULSES, options) : streamTable(input, PULSES, options);
    for await (const { count, columns } of tables) {
      const { timestamp, sensor, length } = columns;
      origin ??= timed ? Math.floor(timestamp[0]) : 0;
      for (let row = 0; row < count; row++) {
        if (copies.isCopy(sensor[row], timestamp[row], length[row])) continue;
        feed.add(sensor[row], Math.round((timestamp[row] - origin) * ticksAUnit), Math.round(length[row] * ticksAUnit));
      }
      diodes.check();
      yield;
    }
    feed.finish();
    if (copies.count >= FEWEST_COPIES)
      warn?.(
        `${copies.count} rows of ${input.name} repeat an earlier row, and are read once. Check the step that made it.`,
      );
  },
});
