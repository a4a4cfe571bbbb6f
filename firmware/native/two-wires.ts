// Plays the steps of firmware/espruino/ts4231.ts at the pace of Triad's own library. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { CLOCK_HZ } from '../program/layout.js';
import { GPIO_BSRR, GPIO_MODE_OUTPUT, GPIO_MODER, GPIO_OTYPER, TIM2_CNT } from '../registers.js';
import { maskInterrupts, modifyRegister, portOf, readPin, readRegister, writeRegister } from './chip.js';

const STEP_TICKS: Int = CLOCK_HZ / 1000000;
const LOWER_CASE: Int = 32;
const E_LOW: Int = 101;
const READ: Int = 114;
const RELEASE_E: Int = 120;

/** At `address` are the pins of E and D, and then the steps up to a zero. Returns the bits that it read. */
export function play(address: usize): Int {
  let bits: Int = 0;
  // USB's interrupt would stretch a step to 100 us. The longest sequence takes less than a frame.
  maskInterrupts(1);
  for (let at: usize = address + 2; load<u8>(at); at++) {
    const step: Int = load<u8>(at);
    const pin: Int = load<u8>((step | LOWER_CASE) === E_LOW || step === RELEASE_E ? address : address + 1);
    const number: Int = pin & 15;
    // Espruino leaves some of its inputs set to open drain, B14 among them.
    modifyRegister(portOf(pin) + GPIO_OTYPER, 1 << number, 0);
    if (step < READ) writeRegister(portOf(pin) + GPIO_BSRR, (step & LOWER_CASE ? 0x10000 : 1) << number);
    if (step === READ) bits = bits * 2 + readPin(pin);
    else
      modifyRegister(portOf(pin) + GPIO_MODER, 3 << (number * 2), (step < READ ? GPIO_MODE_OUTPUT : 0) << (number * 2));
    for (const start: Int = readRegister(TIM2_CNT); readRegister(TIM2_CNT) - start < STEP_TICKS; );
  }
  maskInterrupts(0);
  return bits;
}
