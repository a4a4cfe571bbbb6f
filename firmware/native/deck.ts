// The core for the Lighthouse deck on a UART. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { DeckProgram } from '../program/deck-program.js';
import { COMMAND_START, DECK_KEYS, DECK_SLOTS } from '../program/layout.js';
import { Board } from './board.js';
import { Setup } from './setup.js';

/** `root` is a word of the core's memory that lasts between calls. */
export function run(command: Int, root: usize, argument: Int): Int {
  if (command !== COMMAND_START) return load<Board>(root).obey(command, argument);
  const setup: Setup = new Setup(argument, DECK_SLOTS, DECK_KEYS);
  store<Board>(root, new Board(new DeckProgram(setup.rig, setup.table), setup, 2));
  return 0;
}
