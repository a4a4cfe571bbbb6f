// TIM2 and TIM5, the 32-bit timers (RM0368, chapter 13): counting up, the update event, and input capture.
import { bit, field, Peripheral } from '../peripheral.js';
import { Wire } from '../wire.js';

export const TIM = {
  CR1: 0x00,
  DIER: 0x0c,
  SR: 0x10,
  EGR: 0x14,
  CCMR1: 0x18,
  CCMR2: 0x1c,
  CCER: 0x20,
  CNT: 0x24,
  PSC: 0x28,
  ARR: 0x2c,
  CCR1: 0x34,
};
export const TIM_CR1 = { CEN: bit(0), URS: bit(2), CKD_Pos: 8 };
export const TIM_DIER = { UIE: bit(0), CC1IE: bit(1), CC1DE: bit(9) };
export const TIM_SR = { UIF: bit(0), CC1IF: bit(1), CC1OF: bit(9) };
export const TIM_EGR = { UG: bit(0) };
/** In a channel's byte of CCMR. CCS chooses the channel's own input, or its neighbour's. */
export const TIM_CCMR = { CCS: 0b11, CCS_OWN: 1, CCS_NEIGHBOUR: 2, ICPSC_Pos: 2, ICF_Pos: 4 };
/** In a channel's four bits of CCER. */
export const TIM_CCER = { CCE: bit(0), CCP: bit(1), CCNP: bit(3) };

const CHANNELS = [0, 1, 2, 3];
const INTERRUPT_FLAGS = 0x1f;
/** By ICxF: the samples that must agree, times the cycles of fDTS between them (of the timer's clock, below 4). */
const FILTER_LENGTHS = [0, 2, 4, 8, 12, 16, 24, 32, 48, 64, 80, 96, 128, 160, 192, 256];

export class Timer extends Peripheral {
  /** TI1 to TI4. */
  inputs = CHANNELS.map(() => new Wire());
  filtered = CHANNELS.map(() => 0);
  edgeCounts = CHANNELS.map(() => 0);
  /** PSC takes effect at an update event. */
  prescaler = 0;
  /** The time at which CNT had its stored value. */
  countedAt = 0;

  /** `divider()` is system cycles a timer cycle; `interrupt(high)` and `requestDma(channel, high)` are its lines. */
  constructor(clock, { divider, interrupt, requestDma = () => {} }) {
    super(0x400, { [TIM.ARR]: 0xffffffff });
    Object.assign(this, { clock, divider, interrupt, requestDma });
    this.overflow = clock.alarm(() => this.update(true));
    for (const input of CHANNELS) {
      const settled = clock.alarm(() => this.onFiltered(input));
      this.inputs[input].listen(() => {
        const cycles = this.filterCycles(input);
        if (cycles > 0) settled.after(cycles);
        else this.onFiltered(input);
      });
    }
  }

  get running() {
    return this.clocked && this.has(TIM.CR1, TIM_CR1.CEN) && this.get(TIM.ARR) !== 0;
  }

  get tickCycles() {
    return (this.prescaler + 1) * this.divider();
  }

  /** Brings the stored CNT up to the present. */
  count() {
    const ticks = Math.floor((this.clock.now - this.countedAt) / this.tickCycles);
    this.countedAt += ticks * this.tickCycles;
    if (this.running) this.set(TIM.CNT, this.get(TIM.CNT) + ticks);
    return this.get(TIM.CNT);
  }

  plan() {
    const ticksLeft = ((this.get(TIM.ARR) - this.get(TIM.CNT)) >>> 0) + 1;
    this.overflow.at(this.running ? this.countedAt + ticksLeft * this.tickCycles : Infinity);
    this.interrupt(this.has(TIM.SR, this.get(TIM.DIER) & INTERRUPT_FLAGS));
  }

  update(flagged) {
    this.set(TIM.CNT, 0);
    this.countedAt = this.clock.now;
    this.prescaler = this.get(TIM.PSC) & 0xffff;
    if (flagged) this.raise(TIM.SR, TIM_SR.UIF);
    this.plan();
  }

  channelMode(channel) {
    return field(this.get(channel < 2 ? TIM.CCMR1 : TIM.CCMR2), 8 * (channel & 1), 8);
  }

  filterCycles(input) {
    const filter = this.channelMode(input) >> TIM_CCMR.ICF_Pos;
    const division = filter < 4 ? 1 : 1 << field(this.get(TIM.CR1), TIM_CR1.CKD_Pos, 2);
    return FILTER_LENGTHS[filter] * division * this.divider();
  }

  onFiltered(input) {
    const { level } = this.inputs[input];
    if (level === this.filtered[input]) return;
    this.filtered[input] = level;
    if (!this.clocked) return;
    if ((this.channelMode(input) & TIM_CCMR.CCS) === TIM_CCMR.CCS_OWN) this.onEdge(input, level);
    if ((this.channelMode(input ^ 1) & TIM_CCMR.CCS) === TIM_CCMR.CCS_NEIGHBOUR) this.onEdge(input ^ 1, level);
  }

  onEdge(channel, level) {
    const control = field(this.get(TIM.CCER), 4 * channel, 4);
    const polarity = control & (TIM_CCER.CCP | TIM_CCER.CCNP);
    const wanted = polarity === (TIM_CCER.CCP | TIM_CCER.CCNP) || polarity === (level ? 0 : TIM_CCER.CCP);
    if (!wanted || !(control & TIM_CCER.CCE)) return;
    if (++this.edgeCounts[channel] % (1 << field(this.channelMode(channel), TIM_CCMR.ICPSC_Pos, 2)) !== 0) return;
    this.set(TIM.CCR1 + 4 * channel, this.count());
    if (this.has(TIM.SR, TIM_SR.CC1IF << channel)) this.raise(TIM.SR, TIM_SR.CC1OF << channel);
    this.raise(TIM.SR, TIM_SR.CC1IF << channel);
    if (this.has(TIM.DIER, TIM_DIER.CC1DE << channel)) this.requestDma(channel, true);
    this.plan();
  }

  reset() {
    super.reset();
    this.write(TIM.DIER, 0);
    this.update(false);
  }

  setClocked(clocked) {
    this.count();
    super.setClocked(clocked);
    this.plan();
  }

  read(offset) {
    if (offset === TIM.CNT) return this.count();
    const channel = (offset - TIM.CCR1) / 4;
    if (CHANNELS.includes(channel)) {
      this.clear(TIM.SR, TIM_SR.CC1IF << channel);
      this.plan();
    }
    return this.get(offset);
  }

  /** The bits of a register that a write cannot change now. */
  lockedBits(offset) {
    const channel = (offset - TIM.CCR1) / 4;
    if (CHANNELS.includes(channel)) return this.channelMode(channel) & TIM_CCMR.CCS ? -1 : 0;
    if (offset !== TIM.CCMR1 && offset !== TIM.CCMR2) return 0;
    const enables = this.get(TIM.CCER) >> (offset === TIM.CCMR1 ? 0 : 8);
    return (enables & TIM_CCER.CCE ? TIM_CCMR.CCS : 0) | (enables & (TIM_CCER.CCE << 4) ? TIM_CCMR.CCS << 8 : 0);
  }

  write(offset, value) {
    this.count();
    const locked = this.lockedBits(offset);
    if (offset === TIM.SR) this.clear(offset, ~value);
    else if (offset !== TIM.EGR) this.set(offset, (value & ~locked) | (this.get(offset) & locked));
    else if (value & TIM_EGR.UG) this.update(!this.has(TIM.CR1, TIM_CR1.URS));
    if (offset === TIM.DIER) {
      for (const channel of CHANNELS) if (!(value & (TIM_DIER.CC1DE << channel))) this.requestDma(channel, false);
    }
    this.plan();
  }
}
