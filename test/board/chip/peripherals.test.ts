// The capture path from a pin to RAM, in the reference manual's own numbers. Any one mistake must give no pulses.
import { expect, test } from 'vitest';
import { Peripherals } from './peripherals.js';

const RIGHT = {
  'RCC_AHB1ENR: GPIOA and DMA1': [0x40023830, 0x00200001],
  'RCC_APB1ENR: TIM2': [0x40023840, 0x00000001],
  'GPIOA_AFRL: A2 is AF1': [0x40020020, 0x00000100],
  'GPIOA_MODER: A2 is alternate': [0x40020000, 0x00000020],
  'DMA1_S1PAR: TIM2_CCR3': [0x40026030, 0x4000003c],
  DMA1_S1M0AR: [0x40026034, 0x20000000],
  DMA1_S1NDTR: [0x4002602c, 2],
  'DMA1_S1CR: channel 3, words, circular': [0x40026028, 0x06005501],
  'TIM2_CCMR2: IC3 on TI3': [0x4000001c, 0x0001],
  'TIM2_CCER: both edges': [0x40000020, 0x0b00],
  'TIM2_DIER: CC3DE': [0x4000000c, 0x0800],
  'TIM2_CR1: CEN': [0x40000000, 0x0001],
};

function captured(writes, pin = 'A2') {
  const peripherals = new Peripherals();
  for (const [address, value] of writes) peripherals.bus.write(address, value);
  for (const level of [1, 0]) {
    peripherals.clock.advance(100);
    peripherals.pin(pin).wire.drive('sensor', level);
  }
  peripherals.clock.advance(100);
  return [0, 4].map((offset) => peripherals.sram.readUInt32LE(offset));
}

const writes = Object.values(RIGHT);
const changing = (target, wrong) => writes.map(([address, value]) => [address, address === target ? wrong : value]);
const onStream2 = ([address, value]) => [address >>> 8 === 0x400260 ? address + 0x18 : address, value];

test('both edges of a pulse reach RAM', () => {
  expect(captured(writes)).toEqual([100, 200]);
});

test.each(Object.keys(RIGHT))('nothing does without %s', (name) => {
  expect(captured(writes.filter((write) => write !== RIGHT[name]))).toEqual([0, 0]);
});

test.each([
  ['no clock for the port', changing(0x40023830, 0x00200002)],
  ['the clock of DMA2', changing(0x40023830, 0x00400001)],
  ['the clock of TIM3', changing(0x40023840, 0b10)],
  ['clocks that start too late', [...writes.slice(2), ...writes.slice(0, 2)]],
  ["TIM5's function on the pin", changing(0x40020020, 0x200)],
  ['the wrong request channel', changing(0x40026028, 0x04005501)],
  ['the wrong stream', writes.map(onStream2)],
])('nothing does with %s', (_, mistaken) => {
  expect(captured(mistaken)).toEqual([0, 0]);
});

test('nothing does from another pin of the same channel', () => {
  expect(captured(writes, 'B10')).toEqual([0, 0]);
});
