import { expect, test } from 'vitest';
import { Peripheral } from '../peripheral.js';
import { RCC, RCC_APB1ENR, RCC_CFGR, RCC_CR, Rcc } from './rcc.js';

test('a peripheral is clocked by its own bit only, and cleared by its reset bit', () => {
  const [rcc, timer] = [new Rcc(), new Peripheral()];
  rcc.gate(timer, RCC.APB1ENR, RCC_APB1ENR.TIM2EN);
  rcc.write(RCC.APB1ENR, ~RCC_APB1ENR.TIM2EN);
  rcc.write(RCC.APB2ENR, ~0);
  expect(timer.clocked).toBe(false);
  rcc.write(RCC.APB1ENR, RCC_APB1ENR.TIM2EN);
  timer.write(0, 5);
  rcc.write(RCC.APB1RSTR, RCC_APB1ENR.TIM2EN);
  expect([timer.clocked, timer.read(0)]).toEqual([false, 0]);
  rcc.write(RCC.APB1RSTR, 0);
  expect(timer.clocked).toBe(true);
});

test('timers run at twice the rate of a divided bus', () => {
  const rcc = new Rcc();
  rcc.write(RCC.CFGR, (0b100 << RCC_CFGR.PPRE1_Pos) | (0b101 << RCC_CFGR.PPRE2_Pos));
  expect([rcc.apbDivider(1), rcc.timerDivider(1), rcc.apbDivider(2), rcc.timerDivider(2)]).toEqual([2, 1, 4, 2]);
});

test('only oscillators that are on are ready', () => {
  const rcc = new Rcc();
  rcc.write(RCC.CR, RCC_CR.HSEON);
  expect(rcc.read(RCC.CR)).toBe(0x30000);
});
