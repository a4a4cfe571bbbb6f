import { expect, test } from 'vitest';
import { STRENGTH, Wire } from '../wire.js';
import { GPIO, Gpio, MODE, PULL } from './gpio.js';

test('an input follows its pull until something drives it, and reads 0 in analog mode', () => {
  const port = new Gpio();
  port.write(GPIO.PUPDR, PULL.UP << 6);
  expect(port.read(GPIO.IDR)).toBe(0b1000);
  port.pins[3].wire.drive('sensor', 0, STRENGTH.SENSOR);
  expect(port.read(GPIO.IDR)).toBe(0);
  port.pins[3].wire.drive('sensor', 1, STRENGTH.SENSOR);
  port.write(GPIO.MODER, MODE.ANALOG << 6);
  expect(port.read(GPIO.IDR)).toBe(0);
});

test('BSRR sets and resets outputs, and setting wins', () => {
  const port = new Gpio();
  port.write(GPIO.MODER, MODE.OUTPUT | (MODE.OUTPUT << 2));
  port.write(GPIO.BSRR, 0b11);
  port.write(GPIO.BSRR, (0b11 << 16) | 0b10);
  expect(port.pins.slice(0, 2).map((pin) => pin.wire.level)).toEqual([0, 1]);
});

test('an open-drain output only pulls low', () => {
  const port = new Gpio();
  const { wire } = port.pins[0];
  port.write(GPIO.OTYPER, 1);
  port.write(GPIO.ODR, 1);
  port.write(GPIO.MODER, MODE.OUTPUT);
  expect(wire.level).toBe(0);
  wire.drive('resistor', 1, STRENGTH.PULL);
  expect(wire.level).toBe(1);
  port.write(GPIO.ODR, 0);
  expect(wire.level).toBe(0);
});

test('a peripheral hears a pin only in its own alternate function', () => {
  const [port, signal] = [new Gpio(), new Wire()];
  port.pins[10].feeds(1, signal);
  port.pins[10].wire.drive('sensor', 1);
  port.write(GPIO.AFRL + 4, 2 << 8);
  port.write(GPIO.MODER, MODE.ALTERNATE << 20);
  expect(signal.level).toBe(0);
  port.write(GPIO.AFRL + 4, 1 << 8);
  expect(signal.level).toBe(1);
});
