import { expect, test } from 'vitest';
import { Gpio } from '../io/gpio.js';
import { EXTI, Exti, SYSCFG } from './exti.js';
import { FIRST_IRQ, Nvic } from './nvic.js';

test('a line takes the chosen edge of the chosen port, until PR is cleared', () => {
  const [nvic, a, b] = [new Nvic(), new Gpio(), new Gpio()];
  const exti = new Exti(nvic, [a, b]);
  exti.syscfg.write(SYSCFG.EXTICR1 + 4, 1 << 4);
  exti.write(EXTI.IMR, 1 << 5);
  exti.write(EXTI.FTSR, 1 << 5);
  for (const level of [1, 0]) a.pins[5].wire.drive('sensor', level);
  b.pins[5].wire.drive('sensor', 1);
  expect(exti.read(EXTI.PR)).toBe(0);
  b.pins[5].wire.drive('sensor', 0);
  expect([exti.read(EXTI.PR), [...nvic.asserted]]).toEqual([1 << 5, [FIRST_IRQ + 23]]);
  exti.write(EXTI.PR, 1 << 5);
  expect(nvic.asserted.size).toBe(0);
});
