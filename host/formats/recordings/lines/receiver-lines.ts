// Our own form of a receiver's lines: one row for each edge.
import { LINE_HZ } from '../../../../shared/lighthouse/v2/coded/data-line.js';
import type { LightSource } from '../../../model/light-source.js';
import type { LineName } from '../../../model/receiver-lines.js';
import { quoted } from '../../io/faults.js';
import type { Input } from '../../io/input.js';
import { streamTable, type Table } from '../../table.js';
import type { LightOptions } from '../options.js';
import { LineFeed } from './line-feed.js';

export const RECEIVER_LINES = {
  kind: 'a file of receiver lines',
  columns: {
    t: { type: 'number', unit: 's', aliases: ['time'] },
    sensor: { type: 'integer', aliases: ['diode'] },
    line: 'name',
    level: 'integer',
  },
} as const;

const LINE_NAMES: Record<string, LineName> = { E: 'E', e: 'E', D: 'D', d: 'D' };

/** Refuses a row that is earlier than the one before it. */
export class TimeOrder {
  private latest = -Infinity;

  check(table: Pick<Table, 'fault'>, row: number, time: number): void {
    if (time < this.latest)
      throw table.fault(row, 'the time goes back. Sort the rows by time, and keep each capture in a file of its own.');
    this.latest = time;
  }
}

export function checkLevel(table: Pick<Table, 'fault'>, row: number, level: number): void {
  if (level === 0 || level === 1) return;
  throw table.fault(row, `a level is ${level}. Export the lines as digital channels, whose levels are 0 and 1.`);
}

export const openReceiverLines = (input: Input, options: LightOptions): LightSource => ({
  kind: 'lines',
  raw: true,
  clockHz: LINE_HZ,
  async *decode(receiver) {
    const feed = new LineFeed(input.name, receiver);
    const order = new TimeOrder();
    for await (const table of streamTable(input, RECEIVER_LINES, options)) {
      const { t, sensor, line, level } = table.columns;
      for (let row = 0; row < table.count; row++) {
        if (!Object.hasOwn(LINE_NAMES, line[row]))
          throw table.fault(row, `the line is ${quoted(line[row])}. Give E for the envelope, or D for the data.`);
        checkLevel(table, row, level[row]);
        order.check(table, row, t[row]);
        feed.add({ time: t[row], sensor: sensor[row], line: LINE_NAMES[line[row]], level: level[row] });
      }
      feed.diodes.check();
      yield;
    }
    feed.finish();
  },
});
