// The core for version 2 light on four bare receivers. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { CodedProgram } from '../program/coded/coded-program.js';
import { COMMAND_START, DECK_KEYS, DECK_SLOTS } from '../program/layout.js';
import { Board } from './board.js';
import { CodedBoard } from './coded/coded-board.js';
import { SpiSampler } from './coded/spi-sampler.js';
import { Setup } from './setup.js';

/** `root` is a word of the core's memory that lasts between calls. */
export function run(command: Int, root: usize, argument: Int): Int {
  if (command !== COMMAND_START) return load<Board>(root).obey(command, argument);
  const setup: Setup = new Setup(argument, DECK_SLOTS, DECK_KEYS);
  const sampler: SpiSampler = new SpiSampler();
  store<Board>(root, new CodedBoard(new CodedProgram(setup.rig, setup.table, sampler), sampler, setup));
  return 0;
}
