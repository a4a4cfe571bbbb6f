import { Int, Ints, int, ints, real } from '../math/numeric.js';
import { DIODE_LOST_EDGES, LightCounters } from './light-counters.js';
import { LONGEST_PULSE, PulseSink } from './pulse.js';

/**
 * Edges to pulses. A capture does not say which way its edge went, but light is always short and darkness nearly always
 * long. So two edges close together are a pulse, whatever the polarity, and a lost edge costs that one pulse.
 */
export class EdgePairer {
  private readonly counters: LightCounters;
  private readonly sink: PulseSink;
  private readonly longestTicks: Int;
  private readonly lastEdges: Ints;
  /** One bit a diode: its last edge still waits for a partner. */
  private waiting: Int = 0;

  constructor(counters: LightCounters, clockHz: Int, sink: PulseSink) {
    this.counters = counters;
    this.sink = sink;
    this.longestTicks = int(real(clockHz) * LONGEST_PULSE);
    this.lastEdges = ints(counters.diodeCount);
  }

  onEdge(sensor: Int, ticks: Int): void {
    if (sensor < 0 || sensor >= this.lastEdges.length) return;
    const start: Int = this.lastEdges[sensor];
    const width: Int = (ticks - start) | 0;
    // A DMA stream that hears another channel's requests copies its last capture again.
    if (width === 0) return;
    this.lastEdges[sensor] = ticks;
    const bit: Int = 1 << sensor;
    if ((this.waiting & bit) === 0) {
      this.waiting |= bit;
    } else if (width > 0 && width <= this.longestTicks) {
      this.waiting ^= bit;
      this.sink.onPulse(sensor, start, width);
    } else {
      this.counters.addToDiode(sensor, DIODE_LOST_EDGES, 1);
    }
  }
}
