// The chip's registers and pins. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { GPIO_IDR, GPIO_PORT_SPACING, GPIOA } from '../registers.js';

// Both are volatile.
export declare function readRegister(address: usize): Int;
export declare function writeRegister(address: usize, value: Int): void;
/** Sets PRIMASK. */
export declare function maskInterrupts(masked: Int): void;

export function modifyRegister(address: usize, clear: Int, set: Int): void {
  writeRegister(address, (readRegister(address) & ~clear) | set);
}

/** A pin is 16 times its port, plus its number. */
export function portOf(pin: Int): usize {
  return GPIOA + (pin >> 4) * GPIO_PORT_SPACING;
}

export function readPin(pin: Int): Int {
  return (readRegister(portOf(pin) + GPIO_IDR) >> (pin & 15)) & 1;
}
