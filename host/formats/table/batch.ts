import { lineFault } from '../io/faults.js';
import type { Field, Layout, Table } from './columns.js';
import type { RowParser } from './row-parser.js';

function grown(values: Float64Array): Float64Array {
  const larger = new Float64Array(values.length * 2);
  larger.set(values);
  return larger;
}

const FIRST_CAPACITY = 4096;
/** From this length V8 keeps a piece of a string as a view, which would hold all the file's text in memory. */
const SHORTEST_SLICE = 13;

/** Rows gathered by column. */
export class Batch {
  count = 0;
  /** Of the names that are kept. */
  characters = 0;
  private lines: Float64Array = new Float64Array(FIRST_CAPACITY);
  private readonly numbers: { field: Field; at: number; values: Float64Array }[] = [];
  private readonly names: { field: Field; at: number; values: string[] }[] = [];

  constructor(
    private readonly name: string,
    private readonly layout: Layout,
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
    for (const { at, values } of this.names) values.push(this.kept(row.names[at], values[this.count - 1]));
    this.lines[this.count++] = line;
  }

  private kept(name: string, previous?: string): string {
    if (name === previous) return previous;
    this.characters += name.length;
    return name.length < SHORTEST_SLICE ? name : Buffer.from(name).toString();
  }

  /** An optional column with no value at all counts as absent. One with only some must allow gaps. */
  toTable(): Table {
    const { name, count } = this;
    const lines = this.lines.subarray(0, count);
    const fault: Table['fault'] = (row, cause) => lineFault(name, lines[row], cause);
    const table: Table = { name, count, preamble: this.layout.preamble ?? '', lines, columns: {}, fault };
    const isEmpty = (value: number | string): boolean => value === '' || Number.isNaN(value);
    const numbers = this.numbers.map(({ field, values }) => ({ field, values: values.subarray(0, count) }));
    for (const { field, values } of numbers) {
      const whole = field.divisorIfWhole && !values.some((value) => value % 1);
      const divisor = (whole && field.divisorIfWhole) || field.divisor;
      if (divisor !== 1) for (let row = 0; row < count; row++) values[row] /= divisor;
    }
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
