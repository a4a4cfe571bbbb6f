import { type DataLines, SAMPLED } from '../../../../shared/lighthouse/v2/coded/code-reader.js';
import type { CodeWindow } from '../../../../shared/lighthouse/v2/coded/code-window.js';
import { CODE_NONE, SAMPLE_TICKS, WINDOW_WORDS } from '../../../../shared/lighthouse/v2/coded/data-line.js';

/** More edges than the longest pulse has, at two for each bit. */
const KEPT_EDGES = 4096;

interface Line {
  /** A ring of the latest edges' times. */
  edges: Float64Array;
  count: number;
}

/** Samples data lines that are known by their edges, as the board's SPI would. Times are in ticks, and do not wrap. */
export class LineSampler implements DataLines {
  /** A time near the pulses that are asked for. */
  now = 0;
  private readonly lines = new Map<number, Line>();

  /** A diode that is never added has no data line. */
  add(diode: number): Line {
    const line = this.lines.get(diode) ?? { edges: new Float64Array(KEPT_EDGES), count: 0 };
    this.lines.set(diode, line);
    return line;
  }

  onEdge(diode: number, ticks: number): void {
    const line = this.lines.get(diode) ?? this.add(diode);
    line.edges[line.count++ % KEPT_EDGES] = ticks;
  }

  sample(diode: number, window: CodeWindow): number {
    const line = this.lines.get(diode);
    window.samples.fill(0);
    // With no data line at all nothing can be read, and the diagnosis is that of a line that is not connected.
    if (!line) return this.lines.size > 0 ? CODE_NONE : SAMPLED;
    const { edges, count } = line;
    window.time &= -SAMPLE_TICKS;
    const now = Math.round(this.now);
    const first = now + ((window.time - now) | 0);
    let passed = count;
    for (let index = WINDOW_WORDS * 32 - 1; index >= 0; index--) {
      const time = first + index * SAMPLE_TICKS;
      while (passed > Math.max(count - KEPT_EDGES, 0) && edges[(passed - 1) % KEPT_EDGES] > time) passed--;
      window.samples[index >> 5] |= (passed & 1) << (index & 31);
    }
    return SAMPLED;
  }
}
