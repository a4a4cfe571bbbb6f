import { lineFault } from '../io/faults.js';
import type { Field, Layout, Table } from './columns.js';
import type { RowParser } from './row-parser.js';

function grown(values: Float64Array): Float64Array {
  const larger = new Float64Array(values.length * 2);
  larger.set(values);
  return larger;
}

const FIRST_CAPACITY = 4096;

/** Rows gathered by column. */
export class Batch {
  count = 0;
  private lines: Float64Array = new Float64Array(FIRST_CAPACITY);
  private readonly numbers: { field: Field; at: number; values: Float64Array }[] = [];
  private readonly names: { field: Field; at: number; values: string[] }[] = [];

  constructor(
    private readonly name: string,
    layout: Layout,
  ) {
    layout.fields.forEach((field, at) => {
      if (field?.type === 'name') this.names.push({ field, at, values: [] });
      else if (field) this.numbers.push({ field, at, values: new Float64Array(FIRST_CAPACITY) });
    });
  }

  add(row: RowParser, line: number): void {
    if (this.count === this.lines.length) {
      this.lines = grown(this.lines);
      for (const column of this.numbers) column.values = grown(column.values);
    }
    for (const { at, values } of this.numbers) values[this.count] = row.numbers[at];
    for (const { at, values } of this.names) values.push(row.names[at]);
    this.lines[this.count++] = line;
  }

  /** An optional column with no value at all counts as absent. One with only some must allow gaps. */
  toTable(): Table {
    const { name, count } = this;
    const lines = this.lines.subarray(0, count);
    const table: Table = { name, count, lines, columns: {}, fault: (row, cause) => lineFault(name, lines[row], cause) };
    const isEmpty = (value: number | string): boolean => value === '' || Number.isNaN(value);
    const numbers = this.numbers.map(({ field, values }) => ({ field, values: values.subarray(0, count) }));
    for (const { field, values } of numbers.filter(({ field }) => field.divisor !== 1))
      for (let row = 0; row < count; row++) values[row] /= field.divisor;
    for (const { field, values } of [...numbers, ...this.names]) {
      const gap = field.optional ? values.findIndex(isEmpty) : -1;
      if (gap === 0 && values.every(isEmpty)) continue;
      if (gap >= 0 && !field.gaps)
        throw table.fault(gap, `column ${field.name} has no value, though other rows give one. Fill it in.`);
      table.columns[field.name] = values;
    }
    return table;
  }
}
