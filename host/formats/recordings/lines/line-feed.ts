// The edges of receivers' lines to the decoder of whichever version of light they show.
import { EdgePairer } from '../../../../shared/lighthouse/edge-pairer.js';
import type { PulseSink } from '../../../../shared/lighthouse/pulse.js';
import { RecordedPulses } from '../../../../shared/lighthouse/v1/recorded-pulses.js';
import { CodeReader } from '../../../../shared/lighthouse/v2/coded/code-reader.js';
import { CodedDecoder } from '../../../../shared/lighthouse/v2/coded/coded-decoder.js';
import { LINE_HZ } from '../../../../shared/lighthouse/v2/coded/data-line.js';
import type { Receiver } from '../../../model/light-source.js';
import type { LineEdge } from '../../../model/receiver-lines.js';
import { DiodeMap } from '../diode-map.js';
import { sinkAfter } from '../pulses.js';
import { LineSampler } from './line-sampler.js';

/** So many edges of envelopes tell the version, or else so many of any line. */
const TELLING_EDGES = { envelope: 400, any: 500_000 };
/** Version 1 flashes last from 61 to 135 us, and more behind a slow front end. Version 2 has nothing so long. */
const FLASH_SECONDS = [61e-6, 200e-6];
/** Under one station half of a diode's pulses are flashes. */
const FLASH_SHARE = 0.2;
/** The decoders count time in 32 bits, so they cross a long darkness in steps. */
const LONGEST_STEP_TICKS = 4 * LINE_HZ;
/** A darkness longer than this is skipped at once. */
const LONGEST_DARK_SECONDS = 3600;

interface Decoder extends PulseSink {
  advance?(ticks: number): void;
  finish(): void;
}

function isVersion1(edges: readonly LineEdge[]): boolean {
  const latest = new Map<number, number>();
  let [count, flashes] = [0, 0];
  for (const { time, sensor, line } of edges) {
    if (line !== 'E') continue;
    const seconds = time - (latest.get(sensor) ?? -Infinity);
    latest.set(sensor, time);
    count++;
    if (seconds > FLASH_SECONDS[0] && seconds < FLASH_SECONDS[1]) flashes++;
  }
  return flashes > (FLASH_SHARE * count) / 2;
}

function flashDecoder({ table, counters, sink, tap }: Receiver): Decoder {
  const decoder = new RecordedPulses(table, counters, LINE_HZ, sink);
  return {
    onPulse(diode, start, width) {
      tap?.onPulse(diode, start, width);
      decoder.onPulse(diode, start, width);
    },
    finish: () => decoder.finish(),
  };
}

function codedDecoder({ table, counters, sink }: Receiver, sampler: LineSampler): Decoder {
  const reader = new CodeReader(table.slots.length, sampler);
  const decoder = new CodedDecoder(table, counters, sink);
  return {
    onPulse(diode, start, width) {
      const code = reader.read(diode, start, width);
      decoder.onCodedPulse(diode, start, width, code, reader.sinceTurn);
    },
    advance: (ticks) => decoder.advance(ticks),
    finish: () => decoder.finish(),
  };
}

/** Takes edges in time order. It holds the first of them back until they show the version. */
export class LineFeed implements PulseSink {
  readonly diodes: DiodeMap;
  private readonly sampler = new LineSampler();
  private readonly pairer: EdgePairer;
  /** At twice the sensor for E, and one more for D. */
  private readonly levels = new Map<number, number>();
  private held: LineEdge[] = [];
  private heldEnvelopes = 0;
  private decoder?: Decoder;
  /** The whole seconds of the input's clock at which the decoder's reads zero. */
  private origin = 0;

  constructor(
    name: string,
    private readonly receiver: Receiver,
  ) {
    this.diodes = new DiodeMap(name, receiver);
    this.pairer = new EdgePairer(receiver.counters, LINE_HZ, this);
  }

  add(edge: LineEdge): void {
    const key = 2 * edge.sensor + Number(edge.line === 'D');
    const before = this.levels.get(key);
    if (before === edge.level) return;
    this.levels.set(key, edge.level);
    const diode = this.diodes.diodeOf(edge.sensor);
    if (diode < 0) return;
    if (before === undefined && edge.line === 'D') this.sampler.add(diode);
    if (before === undefined) return;
    if (this.decoder) this.play(edge.time, diode, edge.line === 'D');
    else this.hold({ ...edge, sensor: diode });
  }

  onPulse(diode: number, start: number, width: number): void {
    this.decoder?.onPulse(diode, start, width);
  }

  finish(): void {
    if (!this.decoder) this.begin();
    this.decoder?.finish();
  }

  private hold(edge: LineEdge): void {
    this.held.push(edge);
    if (edge.line === 'E') this.heldEnvelopes++;
    if (this.heldEnvelopes >= TELLING_EDGES.envelope || this.held.length >= TELLING_EDGES.any) this.begin();
  }

  private begin(): void {
    const { receiver, held } = this;
    const sink = sinkAfter(() => this.origin, receiver.sink);
    this.origin = Math.floor(held[0]?.time ?? 0);
    this.decoder = isVersion1(held)
      ? flashDecoder({ ...receiver, sink })
      : codedDecoder({ ...receiver, sink }, this.sampler);
    this.held = [];
    for (const { time, sensor, line } of held) this.play(time, sensor, line === 'D');
  }

  private play(time: number, diode: number, isData: boolean): void {
    const { sampler } = this;
    const dark = Math.floor(time - this.origin - sampler.now / LINE_HZ);
    if (dark > LONGEST_DARK_SECONDS) {
      this.decoder?.advance?.((sampler.now + LINE_HZ) | 0);
      this.origin += dark - 2;
    }
    const ticks = (time - this.origin) * LINE_HZ;
    if (isData) sampler.onEdge(diode, ticks);
    else {
      for (let at = sampler.now + LONGEST_STEP_TICKS; at < ticks; at += LONGEST_STEP_TICKS)
        this.decoder?.advance?.(at | 0);
      sampler.now = ticks;
      this.pairer.onEdge(diode, Math.round(ticks) | 0);
    }
  }
}
