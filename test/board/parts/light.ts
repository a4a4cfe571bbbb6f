// Light on the diodes. A front end is anything with `light(lit)`.
import { simulatePulses } from '../../../host/simulate/lighthouse/index.js';
import { HERTZ } from '../chip/clock.js';
import { STRENGTH } from '../chip/wire.js';

/** A TS3633, which is low during light, or a plain comparator of either polarity. */
export class Comparator {
  constructor(wire, litLevel = 0) {
    this.wire = wire;
    this.litLevel = litLevel;
    this.light(false);
  }

  light(lit) {
    this.wire.drive(this, lit ? this.litLevel : 1 - this.litLevel, STRENGTH.SENSOR);
  }
}

export const cyclesOf = (seconds) => Math.round(seconds * HERTZ);

/** Plays edges `{time, sensor, lit}`, in time order and in seconds from now. Gives an alarm: cancel it to stop. */
export function shine(clock, frontEnds, edges) {
  const start = Math.ceil(clock.now);
  function* play() {
    for (const { time, sensor, lit } of edges) {
      yield start + cyclesOf(time) - clock.now;
      frontEnds[sensor].light(lit);
    }
  }
  return clock.start(play());
}

/** The edges of pulses `{time, sensor, seconds}`, in time order. */
export function edgesOf(pulses) {
  const edges = pulses.flatMap(({ time, sensor, seconds }) => [
    { time, sensor, lit: true },
    { time: time + seconds, sensor, lit: false },
  ]);
  return edges.sort((a, b) => a.time - b.time);
}

/** Simulated pulses in that form. */
export function pulsesOf(scene, seconds) {
  const pulses = simulatePulses(scene, { seconds, clockHz: HERTZ });
  return Array.from(pulses, ({ time, sensor, length }) => ({ time, sensor, seconds: length / HERTZ }));
}

/** A square wave on one diode. */
export function* chatter(sensor, hertz, seconds) {
  for (let edge = 0; edge < 2 * Math.round(hertz * seconds); edge++) {
    yield { time: edge / (2 * hertz), sensor, lit: edge % 2 === 0 };
  }
}
