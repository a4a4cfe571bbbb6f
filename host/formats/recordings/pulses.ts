import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { RecordedPulses } from '../../../shared/lighthouse/v1/recorded-pulses.js';
import type { LightSource, Receiver } from '../../model/light-source.js';
import type { Input } from '../io/input.js';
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

export const openPulses = (input: Input, options: LightOptions): LightSource => ({
  kind: 'pulses',
  raw: true,
  async *decode(receiver) {
    const diodes = new DiodeMap(input.name, receiver);
    const feed = new PulseFeed(receiver, diodes, options.clock);
    for await (const { count, columns } of streamTable(input, PULSES, options)) {
      const { timestamp, sensor, length } = columns;
      for (let row = 0; row < count; row++) feed.add(sensor[row], timestamp[row], length[row]);
      diodes.check();
      yield;
    }
    feed.finish();
  },
});
