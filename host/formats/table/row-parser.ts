// One line to one value a column.
import { quoted } from '../io/faults.js';
import { type DecimalMark, parseNumber } from '../io/number-text.js';
import { cleanName, isGap } from './cells.js';
import type { Field, Layout } from './columns.js';
import { LostDigits } from './lost-digits.js';
import { divisorOf } from './units.js';

// Character codes.
const SPACE = 32;
const QUOTE = 34;
const MINUS = 45;
const ZERO = 48;

/** Up to here a double holds the digits and the power of ten exactly, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const LONG_NUMBER = /^[+-]?\d[\d.e+-]* *$/i;
const PLAIN_NAME = /^(\d+|[A-Za-z][\w-]*)$/;

export class RowParser {
  /** The latest row, by cell. */
  readonly numbers: Float64Array;
  readonly names: string[];
  readonly lostDigits = new LostDigits();
  /** A cell such as "1,234" in a file of commas, for as long as no other cell has shown that its comma is decimal. */
  doubtfulComma?: string;
  /** The first number with a fraction settles it for the file. */
  private mark?: DecimalMark;

  /** Its code, unless it is the separator too. */
  private markCode = -1;
  private readonly separatorCode: number;

  constructor(private readonly layout: Layout) {
    this.numbers = new Float64Array(layout.fields.length);
    this.names = layout.fields.map(() => '');
    this.separatorCode = layout.separator.charCodeAt(0);
  }

  /** The hot loop: plain cells, read in place. False at anything unusual, which is left to `parseCells`. */
  parsePlain(text: string): boolean {
    const { fields } = this.layout;
    let start = 0;
    for (let at = 0; at < fields.length; at++) {
      while (start < text.length && text.charCodeAt(start) === SPACE) start++;
      if (start >= text.length) return false;
      const type = fields[at]?.type ?? 'name';
      const end = type === 'name' ? this.plainText(text, start, at) : this.plainNumber(text, start, at);
      if (end < 0 || (type === 'integer' && !Number.isInteger(this.numbers[at]))) return false;
      start = end + 1;
    }
    return start >= text.length;
  }

  /** Where the cell ends, or -1. */
  private plainNumber(text: string, start: number, at: number): number {
    const first = text.charCodeAt(start) === MINUS ? start + 1 : start;
    let mantissa = 0;
    let markAt = -1;
    let end = first;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if ((code - ZERO) >>> 0 < 10) mantissa = mantissa * 10 + (code - ZERO);
      else if (code === this.separatorCode) break;
      else if (code === this.markCode && markAt < 0) markAt = end;
      else return this.longNumber(text, start, at);
    }
    const digits = end - first - (markAt < 0 ? 0 : 1);
    if (digits === 0 || digits > EXACT_DIGITS) return this.longNumber(text, start, at);
    const value = markAt < 0 ? mantissa : mantissa / POWERS_OF_TEN[end - markAt - 1];
    this.numbers[at] = first > start ? -value : value;
    return end;
  }

  private longNumber(text: string, start: number, at: number): number {
    const end = this.cellEnd(text, start);
    const cell = text.slice(start, end);
    this.numbers[at] = Number(cell);
    if (!(this.mark === '.' && LONG_NUMBER.test(cell) && Number.isFinite(this.numbers[at]))) return -1;
    this.lostDigits.see(this.layout.fields[at] as Field, cell, this.numbers[at]);
    return end;
  }

  private plainText(text: string, start: number, at: number): number {
    const end = this.cellEnd(text, start);
    if (!this.layout.fields[at])
      return (at === 0 ? isWordStart(text, start) : text.charCodeAt(start) !== QUOTE) ? end : -1;
    this.names[at] = text.slice(start, end);
    return PLAIN_NAME.test(this.names[at]) ? end : -1;
  }

  private cellEnd(text: string, start: number): number {
    const end = text.indexOf(this.layout.separator, start);
    return end < 0 ? text.length : end;
  }

  /** The cause and remedy, if the cells are not a good row. */
  parseCells(cells: string[]): string | undefined {
    const { fields } = this.layout;
    const surplus = cells.slice(fields.length).find((cell) => cell !== '');
    if (surplus !== undefined && !surplus.startsWith('#')) {
      const remedy = 'Look for a stray separator, or a decimal comma in a file of commas.';
      return `it has ${cells.length} cells, and the header has ${fields.length}. ${remedy}`;
    }
    for (const [at, field] of fields.entries()) {
      if (!field) continue;
      if (at >= cells.length && !field.optional)
        return `it ends before column ${field.name}. Complete or remove the line.`;
      const problem = this.parseCell(cells[at] ?? '', field, at);
      if (problem) return problem;
    }
    return undefined;
  }

  private parseCell(cell: string, field: Field, at: number): string | undefined {
    const isName = field.type === 'name';
    const text = isName ? cleanName(cell) : cell.replace(/\s#.*/, '').trim();
    this.names[at] = text;
    this.numbers[at] = Number.NaN;
    if (isName ? text !== '' : !isGap(text)) return isName ? undefined : this.parseNumberCell(text, field, at);
    if (field.gaps || field.optional) return undefined;
    return `column ${field.name} ${text ? `is ${quoted(text)}` : 'is empty'}. Give it a value, or remove the line.`;
  }

  /** The mark to take for a thousands separator where "1,234" or "1.234" leaves it open. */
  private thousandsMark(cell: string, { type, counts }: Field): DecimalMark | undefined {
    if (this.mark === '.' || !(type === 'integer' || counts)) return this.mark === '.' ? ',' : undefined;
    if (this.mark === ',') return '.';
    return this.layout.separator === ';' && /\.(?!000)/.test(cell) ? '.' : ',';
  }

  private parseNumberCell(cell: string, field: Field, at: number): string | undefined {
    const [, digits = cell, unit = ''] = /^(.*\d) ?([a-zµ°][a-z/^2²]*)$/.exec(cell.slice(0, 100)) ?? [];
    const divisor = divisorOf(unit, field.unit);
    const parsed = parseNumber(divisor ? digits : cell, this.thousandsMark(cell, field));
    const found = `column ${field.name} is ${quoted(cell)}`;
    if (!parsed) return `${found}, which is not a number. Correct it, or remove the line.`;
    if (field.type === 'integer' && !Number.isInteger(parsed.value))
      return `${found}, which is not a whole number. Check the columns and their units.`;
    if (parsed.mark === ',' && this.layout.separator === ',') {
      if (parseNumber(cell, ',')?.mark !== '.') this.doubtfulComma = undefined;
      else if (!this.mark) this.doubtfulComma = found;
    }
    this.lostDigits.see(field, cell, parsed.value);
    this.mark ??= parsed.mark;
    if (this.mark && this.mark !== this.layout.separator) this.markCode = this.mark.charCodeAt(0);
    if (parsed.mark && parsed.mark !== this.mark)
      return `${found}, but earlier numbers have "${this.mark}" before their decimals. Use one mark, and none for thousands.`;
    this.numbers[at] = divisor ? (parsed.value * field.divisor) / divisor : parsed.value;
    return undefined;
  }
}

/** Whether an ignored first cell can be neither a comment nor quoted. */
const isWordStart = (text: string, start: number): boolean => /\w/.test(text[start]);
