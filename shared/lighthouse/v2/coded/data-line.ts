// A receiver's data line as the board samples it, and what can come of reading one pulse's code from it.
import { Int } from '../../../math/numeric.js';

/** Pulses and samples are timed in these ticks, which are those of the Pico's timer. */
export const LINE_HZ: Int = 84000000;
export const SAMPLE_TICKS: Int = 4;
/** The beam sends 6 million bits a second. */
export const BIT_TICKS: Int = 14;
/** How many words of 32 samples are taken from each pulse. */
export const WINDOW_WORDS: Int = 4;

// Serial lines and recordings hold these numbers, so each keeps its meaning for good.
/** The diode's data line was not sampled at that time. */
export const CODE_NONE: Int = 0;
/** The line stood still. */
export const CODE_SILENT: Int = 1;
/** The line moved, but not as any station's code. */
export const CODE_GARBLED: Int = 2;
/** The code of a station that is not believed yet. */
export const CODE_DOUBTED: Int = 3;
/** The code of a channel that two stations are on. */
export const CODE_SHARED: Int = 4;
/** The samples could not be timed, because some were lost. */
export const CODE_SLIPPED: Int = 5;
/** From here up: this, plus twice the channel counted from 0, plus the OOTX bit. */
export const CODE_STATION: Int = 32;

export interface CodedPulseSink {
  /** With a station's `code`, its turn began `sinceTurn` ticks before `start`. Otherwise that number is 0. */
  onCodedPulse(sensor: Int, start: Int, width: Int, code: Int, sinceTurn: Int): void;
}
