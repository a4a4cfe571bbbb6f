// A board whose diodes are on its own pins. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { COMMAND_PLAY, DIODE_COUNT } from '../program/layout.js';
import { Board } from './board.js';
import { readPin } from './chip.js';
import { play } from './two-wires.js';

export class PinBoard extends Board {
  private lastLevels: Int = -1;

  obey(command: Int, argument: Int): Int {
    return command === COMMAND_PLAY ? play(argument) : super.obey(command, argument);
  }

  /** Light is so brief that levels seen twice running are those of the dark. */
  protected sense(ticks: Int): void {
    super.sense(ticks);
    let levels: Int = 0;
    for (let diode: Int = 0; diode < DIODE_COUNT; diode++) levels |= readPin(this.setup.pins[diode]) << diode;
    if (levels === this.lastLevels) this.program.status.pins = levels;
    this.lastLevels = levels;
  }
}
