// The calendar (RM0368, chapter 17), on the internal RC oscillator. Espruino takes the rate of its time from it.
import { HERTZ } from '../clock.js';
import { bit, field, Peripheral } from '../peripheral.js';

export const RTC = { TR: 0x00, DR: 0x04, ISR: 0x0c, PRER: 0x10, SSR: 0x28 };
export const RTC_ISR = { RSF: bit(5), INITF: bit(6), INIT: bit(7) };

const bcd = (value) => (Math.floor(value / 10) << 4) | (value % 10);
const fromBcd = (word, position, width) => 10 * field(word, position + 4, width - 4) + field(word, position, 4);

export class Rtc extends Peripheral {
  startedAt = 0;
  /** A read of SSR or TR freezes the calendar until DR is read. */
  frozen = undefined;

  /** The datasheet allows the LSI anything from 17 to 47 kHz. */
  constructor(clock, lsiHertz = 32000) {
    super(0x400, { [RTC.DR]: 0x2101, [RTC.PRER]: 0x7f00ff });
    this.clock = clock;
    this.lsiHertz = lsiHertz;
  }

  /** TR, DR and SSR as they are now. The stored TR and DR are those of `startedAt`. */
  calendar() {
    const [time, day, prescalers] = [this.get(RTC.TR), this.get(RTC.DR), this.get(RTC.PRER)];
    const elapsed = this.has(RTC.ISR, RTC_ISR.INIT) ? 0 : (this.clock.now - this.startedAt) / HERTZ;
    const ticks = Math.floor((elapsed * this.lsiHertz) / (field(prescalers, 16, 7) + 1));
    const ticksASecond = field(prescalers, 0, 15) + 1;
    const midnight = Date.UTC(2000 + fromBcd(day, 16, 8), fromBcd(day, 8, 5) - 1, fromBcd(day, 0, 6));
    const seconds = 3600 * fromBcd(time, 16, 6) + 60 * fromBcd(time, 8, 7) + fromBcd(time, 0, 7);
    const now = new Date(midnight + 1000 * (seconds + Math.floor(ticks / ticksASecond)));
    const date = (bcd(now.getUTCFullYear() % 100) << 16) | (bcd(now.getUTCMonth() + 1) << 8) | bcd(now.getUTCDate());
    return {
      [RTC.TR]: (bcd(now.getUTCHours()) << 16) | (bcd(now.getUTCMinutes()) << 8) | bcd(now.getUTCSeconds()),
      [RTC.DR]: date | ((now.getUTCDay() || 7) << 13),
      [RTC.SSR]: ticksASecond - 1 - (ticks % ticksASecond),
    };
  }

  read(offset) {
    if (offset === RTC.ISR) return this.has(offset, RTC_ISR.INIT) ? RTC_ISR.INIT | RTC_ISR.INITF : RTC_ISR.RSF;
    if (offset !== RTC.TR && offset !== RTC.DR && offset !== RTC.SSR) return this.get(offset);
    const calendar = (offset !== RTC.SSR && this.frozen) || this.calendar();
    this.frozen = offset === RTC.DR ? undefined : calendar;
    return calendar[offset];
  }

  write(offset, value) {
    const initialising = this.has(RTC.ISR, RTC_ISR.INIT);
    if (offset === RTC.ISR && initialising !== Boolean(value & RTC_ISR.INIT)) {
      const calendar = this.calendar();
      for (const register of [RTC.TR, RTC.DR]) this.set(register, calendar[register]);
      this.startedAt = this.clock.now;
    }
    if (initialising || ![RTC.TR, RTC.DR, RTC.PRER].includes(offset)) this.set(offset, value);
  }
}
