import { expect, it } from 'vitest';
import { CLOCK_HZ, TIMER_UNITS_A_SECOND } from '../../../firmware/program/layout.js';
import { Pacer } from '../../../firmware/program/pacer.js';
import { median } from '../../../host/math/statistics.js';

const MILLISECOND = CLOCK_HZ / 1000;

it.each([17, 32, 47])('learns to wake just after the deadline with an oscillator at %i kHz', (kilohertz) => {
  const pacer = new Pacer();
  const lateness = [];
  for (let wake = 0, ticks = 0; wake < 1500; wake++) {
    const delay = (1000 * pacer.delay(ticks, 7 * MILLISECOND)) / TIMER_UNITS_A_SECOND;
    const waited = (delay * 32) / kilohertz + 0.3;
    ticks = (ticks + waited * MILLISECOND) | 0;
    pacer.wake(ticks);
    if (wake >= 1000) lateness.push(waited - 7);
  }
  expect(median(lateness)).toBeLessThan(0.2);
  expect(lateness.filter((late) => late < 0).length).toBeLessThan(50);
});
