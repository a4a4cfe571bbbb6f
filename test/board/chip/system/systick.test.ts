import { expect, test } from 'vitest';
import { Clock } from '../clock.js';
import { Nvic, SYSTICK_EXCEPTION } from './nvic.js';
import { SYST, SYST_CSR, SysTick } from './systick.js';

test.each([
  [SYST_CSR.CLKSOURCE, 1],
  [0, 8],
])('with CLKSOURCE %i it counts down every %i cycles, and interrupts at zero', (source, cycles) => {
  const [clock, nvic] = [new Clock(), new Nvic()];
  const systick = new SysTick(clock, nvic);
  systick.write(SYST.RVR, 99);
  systick.write(SYST.CSR, SYST_CSR.ENABLE | SYST_CSR.TICKINT | source);
  clock.advance(99 * cycles);
  expect([systick.read(SYST.CVR), nvic.due()]).toEqual([1, 0]);
  clock.advance(2 * cycles);
  expect([systick.read(SYST.CVR), nvic.due()]).toEqual([1, SYSTICK_EXCEPTION]);
  nvic.enter(SYSTICK_EXCEPTION);
  expect(systick.read(SYST.CVR)).toBe(99);
});
