// Bare version 2 receivers for the virtual board: the simulator's lines in place of the timer's captures and SPI2.
import { CodedProgram } from '../../../firmware/program/coded/coded-program.js';
import { CLOCK_HZ } from '../../../firmware/program/layout.js';
import type { StationTable } from '../../../shared/lighthouse/station.js';
import { CODE_NONE } from '../../../shared/lighthouse/v2/coded/data-line.js';
import type { Rig } from '../../../shared/pose/rig.js';
import { LineSampler } from '../../formats/recordings/lines/line-sampler.js';
import { simulateLines } from '../../simulate/lighthouse/lines.js';
import type { Scene } from '../../simulate/lighthouse/scene.js';

const SAMPLED_DIODES = [2, 3] as const;

export class BareReceivers {
  readonly program: CodedProgram;
  private readonly sampler = new LineSampler();

  constructor(rig: Rig, table: StationTable) {
    this.program = new CodedProgram(rig, table, {
      sample: (diode, window) => {
        const { diodes, line } = this.program.chooser;
        return diode === diodes[line] ? this.sampler.sample(diode, window) : CODE_NONE;
      },
    });
    this.program.chooser.connect(...SAMPLED_DIODES);
  }

  /** The captures of the envelopes. The data lines' edges between them are kept for the program to sample. */
  *arrivals(scene: Scene, seconds?: number): Generator<{ time: number; ring: number; word: number }> {
    for (const { time, sensor, line } of simulateLines(scene, { seconds, dataLines: SAMPLED_DIODES })) {
      this.sampler.now = time * CLOCK_HZ;
      if (line === 'D') this.sampler.onEdge(sensor, this.sampler.now);
      else yield { time, ring: sensor, word: Math.round(this.sampler.now) | 0 };
    }
  }
}
