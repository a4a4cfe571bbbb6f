// The core for the Lighthouse deck on a UART. AssemblyScript only.
import { DeckProgram } from '../program/deck-program.js';
import { DECK_KEYS, DECK_SLOTS } from '../program/layout.js';
import { Board } from './board.js';
import { Setup } from './setup.js';

export { run } from './board.js';

export function construct(): Board {
  const setup: Setup = new Setup(DECK_SLOTS, DECK_KEYS);
  return new Board(new DeckProgram(setup.rig, setup.table), setup, 2);
}
