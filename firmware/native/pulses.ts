// The core for version 1 light on four pins. AssemblyScript only.
import { PULSE_KEYS, PULSE_SLOTS } from '../program/layout.js';
import { PulseProgram } from '../program/pulse-program.js';
import { Board } from './board.js';
import { PinBoard } from './pin-board.js';
import { Setup } from './setup.js';

export { run } from './board.js';

export function construct(): Board {
  const setup: Setup = new Setup(PULSE_SLOTS, PULSE_KEYS);
  return new PinBoard(new PulseProgram(setup.rig, setup.table), setup, 1);
}
