import { expect, test } from 'vitest';
import { Clock, HERTZ } from '../clock.js';
import { RTC, RTC_ISR, Rtc } from './rtc.js';

/** Set to a second before the end of 2023, and to divide by 32,000. */
function newYearsEve(lsiHertz) {
  const clock = new Clock();
  const rtc = new Rtc(clock, lsiHertz);
  rtc.write(RTC.ISR, RTC_ISR.INIT);
  rtc.write(RTC.PRER, 31999);
  rtc.write(RTC.TR, 0x235959);
  rtc.write(RTC.DR, 0x231231);
  rtc.write(RTC.ISR, 0);
  return { clock, rtc };
}

test('it counts at the rate of the LSI, through the calendar', () => {
  const { clock, rtc } = newYearsEve(40000);
  clock.advance(2 * HERTZ);
  expect([RTC.SSR, RTC.TR, RTC.DR].map((offset) => rtc.read(offset))).toEqual([15999, 0x000001, 0x242101]);
});

test('reading SSR freezes the calendar until DR is read', () => {
  const { clock, rtc } = newYearsEve(32000);
  rtc.read(RTC.SSR);
  clock.advance(HERTZ);
  expect(rtc.read(RTC.TR)).toBe(0x235959);
  rtc.read(RTC.DR);
  expect(rtc.read(RTC.TR)).toBe(0);
});
