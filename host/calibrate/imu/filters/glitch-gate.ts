import type { Vector } from '../../../math/vector.js';

/** A step this many times faster than the recent ones is a glitch. */
const GLITCH_SPEEDS = 8;
const SPEED_MEMORY_SECONDS = 0.5;
/** After this many seconds with no position, any is believed. */
const LONGEST_DOUBT = 0.25;

/** Turns wild optical positions into dropouts. One that is refused wrongly costs little, as dropouts are bridged. */
export class GlitchGate {
  private time = Number.NEGATIVE_INFINITY;
  private readonly last: Vector = [0, 0, 0];
  private usualSpeed = 0;

  /** Also refuses NaN, a time that does not rise, and the 0, 0, 0 that many trackers write for a hidden marker. */
  accepts(t: number, position: Vector): boolean {
    const [x, y, z] = position;
    const step = t - this.time;
    if (!(step > 0 && Number.isFinite(t + x + y + z)) || (x === 0 && y === 0 && z === 0)) return false;
    const speed = Math.sqrt((x - this.last[0]) ** 2 + (y - this.last[1]) ** 2 + (z - this.last[2]) ** 2) / step;
    if (step < LONGEST_DOUBT && speed > GLITCH_SPEEDS * this.usualSpeed) return false;
    this.usualSpeed += (speed - this.usualSpeed) * Math.min(1, step / SPEED_MEMORY_SECONDS);
    this.time = t;
    for (let i = 0; i < 3; i++) this.last[i] = position[i];
    return true;
  }
}
