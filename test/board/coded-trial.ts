// Pharos for version 2 light on four TS4231s, on the emulated Pico.

import { BUILT_IN_RIGS } from '../../host/model/built-in-rigs.js';
import { simulateLines } from '../../host/simulate/lighthouse/lines.js';
import { makeScene } from '../../host/simulate/lighthouse/scene.js';
import { CODE_STATION } from '../../shared/lighthouse/v2/coded/data-line.js';
import { HERTZ } from './chip/clock.js';
import { shineCode } from './parts/receiver-lines.js';
import { Trial } from './trial.js';

/** The timer's input filter delays each capture by this. */
const FILTER_TICKS = 8;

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

/** A rig of 84 x 50 mm, which is waved unless `options` say otherwise. */
export const codedScene = (options) =>
  makeScene({ version: 2, motion: 'waved', rig: BUILT_IN_RIGS.vrduino, ...options });

/** Plays a real capture into one receiver, and gives the pulses that the board reports, as `readCodes` gives them. */
export function playCapture(trial, edges, sensor) {
  // The receiver takes its configuration once it has seen light.
  trial.frontEnds[sensor].light(true);
  trial.run(0.001).frontEnds[sensor].light(false);
  trial.type('require("pharos").raw(true)');
  trial.run(0.2);
  const since = trial.seconds;
  const zero = trial.chip.peripherals.tim2.count();
  trial.play(edges.map((edge) => ({ ...edge, sensor }))).run(edges.at(-1).time + 0.05);
  const pulses = trial.said('pulses', since).flatMap((message) => message.pulses);
  return pulses.map(([, start, , outcome, sinceTurn]) => ({
    time: (((start - zero) | 0) - FILTER_TICKS) / HERTZ,
    ...(outcome >= CODE_STATION && {
      code: outcome - CODE_STATION,
      turnStart: ((start - sinceTurn - zero) | 0) / HERTZ,
    }),
  }));
}
