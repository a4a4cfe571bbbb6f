// The VRduino's two records of a sweep: its clock ticks, and the PD lines that it prints. Each row holds the latest
// angles of both axes, of which one is new. Neither has times or a station's broadcast.

import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { angleAfterFlash, CYCLE_TICKS } from '../../../shared/lighthouse/v1/flash-code.js';
import { InputError } from '../../errors.js';
import type { LightSource, Receiver } from '../../model/light-source.js';
import { atLine } from '../io/faults.js';
import type { Input } from '../io/input.js';
import { parseNumber } from '../io/number-text.js';
import { streamLines } from '../io/text.js';
import { streamTable } from '../table.js';
import { checkFourDiodes } from './diode-map.js';
import type { LightOptions } from './options.js';
import { SweepWriter } from './sweep-writer.js';

const DIODES = [0, 1, 2, 3];
const NAMES = DIODES.flatMap((diode) => [`h${diode}`, `v${diode}`]);
const ROW_SECONDS = CYCLE_TICKS / STATION_HZ;
/** The laser is on from 58 degrees before the middle to 66 after. A count outside stands for a hidden diode. */
const WIDEST_ANGLE = 1.2;

export const TICKS = {
  kind: 'a file of VRduino ticks',
  columns: Object.fromEntries(NAMES.map((name) => [name, { type: 'number', gaps: true, counts: true } as const])),
};

export const PD_LINE = /^(?:[\d:.]+ -> )?[ \t]*PD[ \t](.*)/m;

/** Rows of eight angles, in the order of NAMES, to sweeps. */
class Rows {
  private readonly writer: SweepWriter;
  private previous: number[] = [];
  private axis = 1;
  private count = 0;

  constructor(name: string, receiver: Receiver) {
    checkFourDiodes(name, receiver.rig);
    this.writer = new SweepWriter(receiver);
  }

  add(angles: number[]): void {
    const [first, second] = [0, 1].map((axis) =>
      DIODES.some((diode) => !Object.is(angles[2 * diode + axis], this.previous[2 * diode + axis])),
    );
    // A row with no change, or two, is taken to go on with the alternation.
    this.axis = first === second ? 1 - this.axis : Number(second);
    if (first && second) this.write(angles, 1 - this.axis, true);
    this.write(angles, this.axis, false);
    this.previous = angles;
    this.count++;
  }

  /** The last hit is put at the row's time. */
  private write(angles: number[], axis: number, continued: boolean): void {
    const hits = DIODES.map((diode) => ({ diode, angle: angles[2 * diode + axis], time: 0 })).filter(
      ({ angle }) => Math.abs(angle) < WIDEST_ANGLE,
    );
    const last = Math.max(...hits.map(({ angle }) => angle));
    for (const hit of hits) hit.time = (this.count + (hit.angle - last) / Math.PI) * ROW_SECONDS;
    this.writer.write(0, 1, axis, hits, continued);
  }
}

export const openTicks = (input: Input, options: LightOptions): LightSource => ({
  kind: 'ticks',
  raw: false,
  async *decode(receiver) {
    const rows = new Rows(input.name, receiver);
    const turnTicks = 2 * ROW_SECONDS * (options.clock ?? STATION_HZ);
    let example: number | undefined;
    for await (const { count, columns } of streamTable(input, TICKS, options)) {
      for (let row = 0; row < count; row++)
        rows.add(NAMES.map((name) => angleAfterFlash(columns[name][row], turnTicks)));
      example ??= columns.h0.find((ticks) => ticks > 0);
      yield;
    }
    if (example === undefined || receiver.table.slots[0].version !== 0) return;
    const cause = `has counts such as ${example}, where the middle of a sweep is ${Math.round(turnTicks / 4)}`;
    throw new InputError(`${input.name} ${cause}. Check --clock, and write the counts without thousands separators.`);
  },
});

/** The numbers are x = -tan(first angle) and y = tan(second angle). Undefined for a damaged line. */
function anglesOf(numbers: string): number[] | undefined {
  const cells = numbers.trim().split(/\s+/);
  const tangents = cells.map((cell) => (/nan|inf|ovf/i.test(cell) ? Number.NaN : parseNumber(cell)?.value));
  if (tangents.length !== NAMES.length || tangents.includes(undefined)) return undefined;
  return (tangents as number[]).map((tangent, at) => Math.atan(at % 2 === 0 ? -tangent : tangent));
}

export const openPdLines = (input: Input, options: LightOptions): LightSource => ({
  kind: 'vrduino',
  raw: false,
  async *decode(receiver) {
    const rows = new Rows(input.name, receiver);
    let warned = false;
    for await (const { lines, first, unterminated } of streamLines(input, options)) {
      for (const [at, line] of lines.entries()) {
        const numbers = PD_LINE.exec(line)?.[1];
        if (numbers === undefined) continue;
        const angles = unterminated && !/\.\d{3,}\s*$/.test(line) ? undefined : anglesOf(numbers);
        rows.add(angles ?? NAMES.map(() => Number.NaN));
        if (angles || warned) continue;
        options.warn?.(
          atLine(input.name, first + at, 'this PD line lacks eight numbers. It and any like it are left out.'),
        );
        warned = true;
      }
      yield;
    }
  },
});
