// Pharos for version 2 light on four TS4231s, on the emulated Pico.
import { simulateLines } from '../../host/simulate/lighthouse/lines.js';
import { HERTZ } from './chip/clock.js';
import { shineCode } from './parts/receiver-lines.js';
import { Trial } from './trial.js';

export class CodedTrial extends Trial {
  constructor({ firmware = {}, ...options } = {}) {
    super({ firmware: { frontEnd: 'ts4231', lighthouse: 2, ...firmware }, ...options });
  }

  /** Plays the edges of the receivers' lines from now on. */
  play(edges) {
    this.lightStart = Math.ceil(this.clock.now) / HERTZ;
    this.light = shineCode(this.clock, this.frontEnds, edges);
    return this;
  }

  simulate(scene) {
    this.scene = scene;
    return this.play(simulateLines(scene));
  }
}
