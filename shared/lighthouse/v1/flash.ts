import { abs, Int, int, max, Real, Reals, real, reals } from '../../math/numeric.js';
import { STATION_HZ } from '../tick-clock.js';
import { CODE_AXIS, CODE_STEP_TICKS, CODE_ZERO_TICKS } from './flash-code.js';

/** On real devices the widest pulse is within 81 ticks of nominal in 98 % of flashes. */
const CLEAN_WIDTH_TICKS: Real = 130;
const PROMPT_TICKS: Real = 30;
// The share of a width's error that goes into the bias of all diodes falls from flash to flash.
const FIRST_GAIN: Real = 0.5;
const GAIN_DECAY: Real = 0.8;
const LEAST_GAIN: Real = 0.02;
/** The same share for one diode alone. */
const DIODE_GAIN: Real = 0.25;

/**
 * One flash, as all diodes together saw it. A weakly lit diode starts late and may end early, so the widest pulse gives
 * both the start and the bits. Each front end adds a bias of its own to the width, which is learned here.
 */
export class Flash {
  /** Station ticks in one tick of the input. */
  readonly scale: Real;
  /** One bit for each diode that saw it; 0 while there is no flash. */
  diodes: Int = 0;
  firstStart: Int = 0;
  start: Int = 0;
  /** The code that is nearest to the width. It lies outside 0 to 7 only if the width or the bias is wrong. */
  level: Int = 0;
  /** By how much the flash is wider than `level` says. */
  private errorTicks: Real = 0;
  private widest: Int = 0;
  /** One bit for each diode whose pulse began with the first. */
  private prompt: Int = 0;
  private gain: Real = FIRST_GAIN;
  // By diode, in station ticks.
  private readonly widths: Reals;
  private readonly biases: Reals;

  constructor(clockHz: Int, diodeCount: Int) {
    this.scale = STATION_HZ / real(clockHz);
    this.widths = reals(diodeCount);
    this.biases = reals(diodeCount);
  }

  add(sensor: Int, start: Int, widthTicks: Real): void {
    const isFirst: boolean = this.diodes === 0;
    if (isFirst) {
      this.firstStart = start;
      this.prompt = 0;
    }
    const isWidest: boolean = isFirst || widthTicks > this.widths[this.widest];
    if (isWidest || ((this.diodes >> sensor) & 1) === 0) this.widths[sensor] = widthTicks;
    if (real((start - this.firstStart) | 0) * this.scale < PROMPT_TICKS) this.prompt |= 1 << sensor;
    this.diodes |= 1 << sensor;
    if (!isWidest) return;
    this.start = start;
    this.widest = sensor;
    const steps: Real = (widthTicks - this.biases[sensor] - CODE_ZERO_TICKS) / CODE_STEP_TICKS;
    this.level = int(steps + 8.5) - 8;
    this.errorTicks = (steps - real(this.level)) * CODE_STEP_TICKS;
  }

  /** A level out of range keeps its axis, so that a station is found before the bias is known. */
  code(): Int {
    return (this.level > 7 ? 6 : max(this.level, 0)) | (this.level & CODE_AXIS);
  }

  isClean(): boolean {
    return abs(this.errorTicks) < CLEAN_WIDTH_TICKS;
  }

  /** Of the widest pulse's diode. */
  biasTicks(): Real {
    return this.biases[this.widest];
  }

  /**
   * For a station's flash, whose level was `steps` too high. A rig's front ends are mostly alike, so the widest pulse
   * moves all biases together. Each pulse then moves its own diode's, unless it is short because it began late.
   */
  learn(steps: Int): void {
    const change: Real = real(steps) * CODE_STEP_TICKS + this.errorTicks * this.gain;
    const trueWidth: Real = real(this.level - steps) * CODE_STEP_TICKS + CODE_ZERO_TICKS;
    const diodeGain: Real = this.isClean() ? DIODE_GAIN : 0;
    this.gain = max(this.gain * GAIN_DECAY, LEAST_GAIN);
    for (let diode: Int = 0; diode < this.biases.length; diode++) {
      const bias: Real = this.biases[diode] + change;
      const error: Real = this.widths[diode] - trueWidth - bias;
      const telling: Int = error > 0 ? this.diodes : this.prompt;
      this.biases[diode] = ((telling >> diode) & 1) === 0 ? bias : bias + error * diodeGain;
    }
  }

  /** Station ticks from `time` to this flash. */
  ticksAfter(time: Int): Real {
    return real((this.start - time) | 0) * this.scale;
  }
}
