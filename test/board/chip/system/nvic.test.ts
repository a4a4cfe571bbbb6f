import { expect, test } from 'vitest';
import { FIRST_IRQ, NVIC, Nvic } from './nvic.js';

test('a line interrupts only while enabled, and again if it is still high on return', () => {
  const nvic = new Nvic();
  nvic.setLine(37, true);
  expect(nvic.due()).toBe(0);
  nvic.write(NVIC.ISER + 4, 1 << 5);
  expect(nvic.due()).toBe(FIRST_IRQ + 37);
  nvic.enter(FIRST_IRQ + 37);
  expect(nvic.due()).toBe(0);
  nvic.leave();
  expect(nvic.due()).toBe(FIRST_IRQ + 37);
  nvic.write(NVIC.ICER + 4, 1 << 5);
  expect(nvic.due()).toBe(0);
});

test('only a higher priority preempts, and the lower number wins a tie', () => {
  const nvic = new Nvic();
  nvic.write(NVIC.ISER, 0b111);
  nvic.write(NVIC.IPR, 0x207070);
  nvic.write(NVIC.ISPR, 0b010);
  nvic.write(NVIC.ISPR, 0b001);
  expect(nvic.due()).toBe(FIRST_IRQ);
  nvic.enter(FIRST_IRQ);
  expect(nvic.due()).toBe(0);
  nvic.write(NVIC.ISPR, 0b100);
  expect(nvic.due()).toBe(FIRST_IRQ + 2);
});
