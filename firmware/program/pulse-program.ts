import { EdgePairer } from '../../shared/lighthouse/edge-pairer.js';
import { PulseSink } from '../../shared/lighthouse/pulse.js';
import { StationTable } from '../../shared/lighthouse/station.js';
import { PulseDecoder } from '../../shared/lighthouse/v1/pulse-decoder.js';
import { Instant } from '../../shared/math/instant.js';
import { Int } from '../../shared/math/numeric.js';
import { Rig } from '../../shared/pose/rig.js';
import { RawLines } from '../../shared/protocol/raw-lines.js';
import { WORD_PULSES } from '../../shared/protocol/words.js';
import { EdgeRings } from './edge-rings.js';
import { CLOCK_HZ, DIODE_COUNT, EDGE_RING_WORDS } from './layout.js';
import { Program } from './program.js';

const QUEUED_PULSES: Int = 32;
/** The longest backlog of poses, and a status report. */
const OUTPUT_BYTES: Int = 3584;

/** Version 1 light, from a ring of edge times for each diode. */
export class PulseProgram extends Program implements PulseSink {
  private readonly decoder: PulseDecoder;
  private readonly raw: RawLines;
  private readonly edges: EdgeRings;

  constructor(rig: Rig, table: StationTable) {
    super(rig, table, DIODE_COUNT, EDGE_RING_WORDS, OUTPUT_BYTES);
    this.decoder = new PulseDecoder(table, this.counters, CLOCK_HZ, this, QUEUED_PULSES);
    this.raw = new RawLines(this.outbox.lines, this.decoder.now);
    this.edges = new EdgeRings(this.rings, new EdgePairer(this.counters, CLOCK_HZ, this));
  }

  onPulse(sensor: Int, start: Int, width: Int): void {
    this.raw.onPulse(sensor, start, width);
    this.decoder.onPulse(sensor, start, width);
  }

  protected drain(ticks: Int): void {
    // After more than half a wrap of the timer, the decoder would take the present for the past.
    if (((ticks - this.polledAt) | 0) < 0) this.decoder.finish();
    this.raw.enabled = this.status.raw;
    // The decoder sorts as many pulses as its queue holds, so only a backlog, or a copy for the host, is merged here.
    this.edges.passInOrder(this.edges.waiting() - (this.raw.enabled ? 0 : QUEUED_PULSES * 2), ticks);
    for (let diode: Int = 0; diode < DIODE_COUNT; diode++) while (!this.rings[diode].isEmpty()) this.edges.pass(diode);
    this.decoder.advance(ticks);
    this.raw.flushPulses();
  }

  protected ticksToDeadline(ticks: Int): Int {
    return this.decoder.ticksToDeadline(ticks);
  }

  protected now(): Instant {
    return this.decoder.now;
  }

  protected input(): Int {
    return WORD_PULSES;
  }
}
