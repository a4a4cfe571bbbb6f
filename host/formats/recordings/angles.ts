// Angle files, as a Crazyflie logs them.
import type { LightSource, Receiver } from '../../model/light-source.js';
import type { Input } from '../io/input.js';
import { LIMITS } from '../io/limits.js';
import { warnOfDegrees } from '../plausibility.js';
import { streamTable, type Table } from '../table.js';
import { BURST_SECONDS, type Burst } from './angle-bursts.js';
import { AngleTimes } from './angle-times.js';
import { DiodeMap } from './diode-map.js';
import type { LightOptions } from './options.js';
import { SweepWriter } from './sweep-writer.js';

export const ANGLES = {
  kind: 'an angle file',
  columns: {
    t: { type: 'number', unit: 's' },
    sensor: 'integer',
    station: 'integer',
    sweep: { type: 'integer', aliases: ['axis'] },
    angle: { type: 'number', unit: 'rad', gaps: true },
  },
} as const;

const WRAP_SECONDS = 2 ** 32 / 1e6;
const LONGEST_DISORDER = 1;

/** Gathers rows into bursts, on a clock that does not wrap. */
class BurstGatherer {
  private readonly open: (Burst | undefined)[] = [];
  private latest = Number.NEGATIVE_INFINITY;
  private wrapped = 0;

  constructor(
    private readonly diodes: DiodeMap,
    private readonly times: AngleTimes,
  ) {}

  add(rows: Table<typeof ANGLES.columns>, row: number): void {
    const { sensor, station, sweep, angle } = rows.columns;
    const [key, axis] = [station[row], sweep[row]];
    if (key < 0 || key >= LIMITS.stations)
      throw rows.fault(row, `station is ${key}. Number the stations from 0 to ${LIMITS.stations - 1}.`);
    if (axis !== 0 && axis !== 1) throw rows.fault(row, `sweep is ${axis}. Number the two sweeps 0 and 1.`);
    const time = this.timeOf(rows, row);
    const diode = this.diodes.diodeOf(sensor[row]);
    if (diode < 0 || Number.isNaN(angle[row])) return;
    let burst = this.open[key];
    if (!burst || Math.abs(time - burst.time) > BURST_SECONDS) {
      burst = { key, time, sweeps: [[], []] };
      this.open[key] = burst;
      this.times.add(burst);
    }
    burst.sweeps[axis].push({ diode, angle: angle[row], time });
  }

  private timeOf(rows: Table<typeof ANGLES.columns>, row: number): number {
    const written = rows.columns.t[row];
    if (Math.abs(this.latest - written - this.wrapped - WRAP_SECONDS) < WRAP_SECONDS / 10) this.wrapped += WRAP_SECONDS;
    const time = written + this.wrapped;
    const back = this.latest - time;
    if (back > LONGEST_DISORDER)
      throw rows.fault(row, `the time goes back by ${back.toFixed(3)} s. Sort the rows by time, one recording a file.`);
    this.latest = Math.max(this.latest, time);
    return time;
  }
}

const versionInFile = ({ table }: Receiver): 1 | 2 | undefined =>
  table.known.find(({ version }) => version !== 0)?.version as 1 | 2 | undefined;

export const openAngles = (input: Input, options: LightOptions): LightSource => ({
  kind: 'angles',
  raw: false,
  async *decode(receiver) {
    const diodes = new DiodeMap(input.name, receiver);
    const version = versionInFile(receiver) ?? options.lighthouse;
    const times = new AngleTimes(input.name, new SweepWriter(receiver), version, options);
    const gatherer = new BurstGatherer(diodes, times);
    let first = true;
    for await (const rows of streamTable(input, ANGLES, options)) {
      if (first) warnOfDegrees(input.name, rows.columns.angle, Math.PI / 2, options.warn);
      first = false;
      for (let row = 0; row < rows.count; row++) gatherer.add(rows, row);
      diodes.check();
      yield;
    }
    times.finish();
  },
});
