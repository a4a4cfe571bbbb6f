import { type ImuFeed, MICRO_G, MICRODEGREE } from '../../../firmware/program/imu/imu-feed.js';
import { CLOCK_HZ } from '../../../firmware/program/layout.js';
import type { ImuSample } from '../../model/imu.js';
import { chipWords, IMU_CHIPS, type ImuChipName } from '../imu/chips.js';

/** The share by which the chip's oscillator runs fast. */
const RATE_ERROR = 0.013;

/** A chip's FIFO and the driver that reads it, for the virtual board. */
export class SimulatedImu {
  private taken = 0;

  /** `sampleAt` gives the reading at a time of the board. */
  constructor(
    private readonly feed: ImuFeed,
    private readonly name: ImuChipName,
    private readonly sampleAt: (t: number) => ImuSample,
  ) {
    feed.chip.set(chipWords(name));
    feed.id = IMU_CHIPS[name].id.value;
    feed.restart(0);
  }

  /** Before each poll. `ticks` does not wrap. */
  read(ticks: number): void {
    const { hertz, rateStep, forceStep, gyroFirst } = IMU_CHIPS[this.name];
    const period = 1 / (hertz * (1 + RATE_ERROR));
    const first = this.taken;
    this.taken = Math.floor(ticks / CLOCK_HZ / period);
    if (!this.feed.expect(this.taken - first, ticks | 0)) {
      this.feed.restart(ticks | 0);
      return;
    }
    for (let index = first + 1; index <= this.taken; index++) {
      const { gyro, acceleration } = this.sampleAt(index * period);
      const sets = [
        gyro.map((rate) => rate / (rateStep * MICRODEGREE)),
        acceleration.map((force) => force / (forceStep * MICRO_G)),
      ];
      const counts = Int16Array.from((gyroFirst ? sets : sets.reverse()).flat(), (count) =>
        Math.max(-32768, Math.min(32767, Math.round(count))),
      );
      for (const word of new Int32Array(counts.buffer)) this.feed.put(word);
    }
  }
}
