// A spreadsheet saves a long number as it shows it: 1000048213 becomes 1.00005E+09. One such cell may be a round number
// that is exact, as R writes 4.8e+07. A run of them in which values repeat is not.
import { quoted } from '../io/faults.js';
import type { Field } from './columns.js';

const SCIENTIFIC = /^\s*-?\d(?:[.,](\d*))?e\+?(\d+)\s*$/i;
const LEAST_LONG = 1e6;
/** More than the diodes that can share one time. */
const LONG_RUN = 40;
const SHORTEST_TABLE = 8;

export class LostDigits {
  private cell?: { field: Field; text: string; value: number };
  private previous?: number;
  private fault = '';
  private run = 0;
  private repeats = false;

  /** Takes a cell of the row that is being read. Only counts and times need every digit. */
  see(field: Field, text: string, value: number): void {
    if (value < LEAST_LONG || !(field.type === 'integer' || field.unit === 's')) return;
    const [, decimals = '', exponent] = SCIENTIFIC.exec(text) ?? [];
    if (Number(exponent) > decimals.length) this.cell ??= { field, text, value };
  }

  /** Ends a row, and gives the cause and remedy once the loss is certain. */
  endRow(): string | undefined {
    const { cell } = this;
    this.cell = undefined;
    this.run = cell ? this.run + 1 : 0;
    if (!cell) return undefined;
    this.repeats = this.run > 1 && (this.repeats || cell.value === this.previous);
    this.previous = cell.value;
    this.fault =
      `column ${cell.field.name} is ${quoted(cell.text)}, and has lost its last digits, as when a spreadsheet saves ` +
      'long numbers. They cannot be restored: use the original file, or format the column as a number before saving.';
    return this.run >= LONG_RUN && this.repeats ? this.fault : undefined;
  }

  endTable(rows: number): string | undefined {
    return rows >= SHORTEST_TABLE && this.run === rows && this.repeats ? this.fault : undefined;
  }
}
