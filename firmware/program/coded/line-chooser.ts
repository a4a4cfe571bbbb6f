import { CODE_DOUBTED, CODE_SLIPPED } from '../../../shared/lighthouse/v2/coded/data-line.js';
import { Int, Ints, ints, max } from '../../../shared/math/numeric.js';
import { CLOCK_HZ, DIODE_COUNT } from '../layout.js';

/** A little over the longest turn, so that it holds both sweeps of every station. */
const WINDOW_TICKS: Int = (CLOCK_HZ / 1000) * 21;
/** The other line is tried about once a second, so that a fault in it is known before it is needed. */
const WINDOWS_BETWEEN_TRIALS: Int = 45;
/** A sweep can fall across the end of a window, but a station that is not read costs two hits. */
const TELLING_SHORTFALL: Int = 2;

/** SPI2 can sample either of two pins. This chooses the one whose diode shows the most stations. */
export class LineChooser {
  /** By pin: the diode whose data line is on it, or -1. */
  readonly diodes: Ints = ints(2);
  /** The pin to sample: 0 or 1. */
  line: Int = 0;
  /** By pin: how many codes were read in the last window that sampled it. */
  private readonly yields: Ints = ints(2);
  /** In this window. */
  private readonly pulses: Ints = ints(DIODE_COUNT);
  private read: Int = 0;
  private since: Int = 0;
  private windows: Int = 0;

  connect(first: Int, second: Int): void {
    this.diodes[0] = first;
    this.diodes[1] = second;
    this.line = first < 0 ? 1 : 0;
    this.yields[1 - this.line] = WINDOW_TICKS;
  }

  onPulse(diode: Int, code: Int): void {
    this.pulses[diode]++;
    if (code >= CODE_DOUBTED && code !== CODE_SLIPPED) this.read++;
  }

  advance(ticks: Int): void {
    const elapsed: Int = (ticks - this.since) | 0;
    const other: Int = this.diodes[1 - this.line];
    if (other < 0 || (elapsed >= 0 && elapsed < WINDOW_TICKS)) return;
    const isLit: boolean = this.pulses[other] > 0;
    let most: Int = 0;
    for (let diode: Int = 0; diode < DIODE_COUNT; diode++) {
      most = max(most, this.pulses[diode]);
      this.pulses[diode] = 0;
    }
    const mayDoBetter: boolean = most - this.read >= TELLING_SHORTFALL && this.yields[1 - this.line] >= this.read;
    this.yields[this.line] = this.read;
    this.read = 0;
    this.since = ticks;
    // In the dark a trial costs nothing, and lets the self-test see both pins.
    const isTrialDue: boolean = ++this.windows >= WINDOWS_BETWEEN_TRIALS;
    if (!(isLit || most === 0) || !(mayDoBetter || isTrialDue)) return;
    this.windows = 0;
    this.line = 1 - this.line;
  }
}
