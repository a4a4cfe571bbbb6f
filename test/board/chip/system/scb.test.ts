import { expect, test } from 'vitest';
import { Nvic, SYSTICK_EXCEPTION } from './nvic.js';
import { SCB, SystemControl } from './scb.js';

test('ICSR names the running handler, and SHPR3 sets the priority of SysTick', () => {
  const nvic = new Nvic();
  const scb = new SystemControl(nvic);
  expect(scb.read(SCB.ICSR)).toBe(0);
  nvic.enter(SYSTICK_EXCEPTION);
  expect(scb.read(SCB.ICSR)).toBe(15);
  scb.write(SCB.SHPR3, 0x20000000);
  expect(nvic.priority(SYSTICK_EXCEPTION)).toBe(0x20);
});
