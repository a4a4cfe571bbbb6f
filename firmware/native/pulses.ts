// The core for version 1 light on four pins. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { COMMAND_START, PULSE_KEYS, PULSE_SLOTS } from '../program/layout.js';
import { PulseProgram } from '../program/pulse-program.js';
import { Board } from './board.js';
import { PinBoard } from './pin-board.js';
import { Setup } from './setup.js';

/** `root` is a word of the core's memory that lasts between calls. */
export function run(command: Int, root: usize, argument: Int): Int {
  if (command !== COMMAND_START) return load<Board>(root).obey(command, argument);
  const setup: Setup = new Setup(argument, PULSE_SLOTS, PULSE_KEYS);
  store<Board>(root, new PinBoard(new PulseProgram(setup.rig, setup.table), setup, 1));
  return 0;
}
