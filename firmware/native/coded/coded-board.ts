// A board with bare version 2 receivers on its own pins. AssemblyScript only.
import { Int } from '../../../shared/math/numeric.js';
import { CodedProgram } from '../../program/coded/coded-program.js';
import { LineChooser } from '../../program/coded/line-chooser.js';
import { COMMAND_SAMPLE } from '../../program/coded/sampling.js';
import { COMMAND_WAKE } from '../../program/layout.js';
import { PinBoard } from '../pin-board.js';
import { Setup } from '../setup.js';
import { SpiSampler } from './spi-sampler.js';

export class CodedBoard extends PinBoard {
  private readonly coded: CodedProgram;
  private readonly sampler: SpiSampler;

  constructor(program: CodedProgram, sampler: SpiSampler, setup: Setup) {
    super(program, setup, 2);
    this.coded = program;
    this.sampler = sampler;
  }

  obey(command: Int, argument: Int): Int {
    const sampler: SpiSampler = this.sampler;
    const chooser: LineChooser = this.coded.chooser;
    if (command === COMMAND_SAMPLE) {
      chooser.connect((argument & 255) - 1, (argument >> 8) - 1);
      sampler.stop();
      return 0;
    }
    if (command !== COMMAND_WAKE) return super.obey(command, argument);
    if (sampler.line >= 0) sampler.check();
    if (sampler.slipped) this.coded.onSlip();
    super.obey(command, argument);
    // A listener for poses may have stopped the tracker meanwhile.
    const diode: Int = chooser.diodes[chooser.line];
    if (diode >= 0 && (sampler.slipped || sampler.line !== chooser.line)) sampler.start(chooser.line, diode);
    return 0;
  }
}
