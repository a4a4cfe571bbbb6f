// The lines under a header: rows, and all else that people and programs leave among them.
import type { InputError } from '../../errors.js';
import { atLine, lineFault, quoted } from '../io/faults.js';
import { checkPadding, checkRows, LIMITS, type RowLimit } from '../io/limits.js';
import type { ReadOptions } from '../io/warnings.js';
import { Batch } from './batch.js';
import { COMMENT, isGap, splitCells } from './cells.js';
import type { Layout, Table } from './columns.js';
import { RowParser } from './row-parser.js';
import { divisorOf } from './units.js';

const TOTALS = /^\W*(grand )?totals?:?"?\s*[,;\t|]/i;
const UNFINISHED_NUMBER = /^[+-]?([\d.,]+e[+-]?|na?)?$/i;
/** So many rows with the same count of decimals show that a program wrote them. */
const PATTERN_ROWS = 8;

const MOST_LINES_A_ROW = 100;

/** A row whose quote is still open. */
interface OpenRow {
  text: string;
  line: number;
}

const CUT_OFF = 'the last line is cut off, and is left out.';

const decimalsOf = (cell: string): number => /[.,](\d*)$/.exec(cell)?.[1].length ?? 0;

export class TableBody {
  private rows = 0;
  private lines = 0;
  private latestLine = 0;
  private batch: Batch;
  private readonly parser: RowParser;
  private readonly recent: string[] = [];
  private open?: OpenRow;
  /** A row that ends early is an error, unless it proves to be the last. */
  private short?: { fault: InputError; line: number };

  constructor(
    private readonly name: string,
    private readonly layout: Layout,
    private readonly options: ReadOptions,
  ) {
    this.batch = new Batch(name, layout);
    this.parser = new RowParser(layout);
    for (const field of layout.fields) {
      if (!field?.unknownUnit) continue;
      const unit = `the unit ${quoted(field.unknownUnit)}, which is not known. It is read as ${field.unit}`;
      options.warn?.(`${name} gives column ${field.name} ${unit}: convert it if that is wrong.`);
    }
  }

  offer(text: string, line: number, unterminated: boolean): void {
    checkPadding(this.name, line, ++this.lines - this.rows, this.rows);
    if (this.open) this.continueRow(this.open, text, line, unterminated);
    else if (!unterminated && this.parser.parsePlain(text) && !this.mayBeTotals(text)) this.accept(text, line);
    else if (COMMENT.test(text)) this.checkComment(text, line);
    else this.offerUnusual(text, line, unterminated);
  }

  /** For a reader that keeps every row. */
  checkSize(limit: RowLimit): void {
    checkRows(this.name, limit, this.batch.count, this.batch.characters);
  }

  /** The rows since the last call, if there are any. */
  take(): Table | undefined {
    if (this.batch.count === 0) return undefined;
    const table = this.batch.toTable();
    this.batch = new Batch(this.name, this.layout);
    return table;
  }

  finish(): void {
    if (this.open?.text.includes('\n')) throw this.openQuoteFault(this.open.line);
    if (this.short && this.rows === 0) throw this.short.fault;
    const lost = this.parser.lostDigits.endTable(this.rows);
    if (lost) throw lineFault(this.name, this.latestLine, lost);
    if (this.parser.doubtfulComma) {
      const remedy = 'If it separates thousands, save the file without such separators.';
      this.options.warn?.(`in ${this.name}, ${this.parser.doubtfulComma}, read with a decimal comma. ${remedy}`);
    }
    const cut = this.open ?? this.short;
    if (cut) this.warn(cut.line, CUT_OFF);
  }

  private accept(text: string, line: number): void {
    if (this.short) throw this.short.fault;
    const lost = this.parser.lostDigits.endRow();
    if (lost) throw lineFault(this.name, line, lost);
    this.latestLine = line;
    this.batch.add(this.parser, line);
    this.recent[this.rows++ % PATTERN_ROWS] = text;
  }

  private mayBeTotals(text: string): boolean {
    return text[0] > '9' && TOTALS.test(text);
  }

  private continueRow({ text, line }: OpenRow, more: string, latest: number, unterminated: boolean): void {
    const joined = `${text}\n${more}`;
    if (joined.length > LIMITS.lineLength || latest - line >= MOST_LINES_A_ROW) throw this.openQuoteFault(line);
    const mayClose = more.replaceAll('""', '').includes('"');
    this.open = mayClose ? undefined : { text: joined, line };
    if (mayClose) this.offerUnusual(joined, line, unterminated);
  }

  private offerUnusual(text: string, line: number, unterminated: boolean): void {
    const cells = splitCells(text, this.layout.separator);
    if (!cells) this.open = { text, line };
    else if (TOTALS.test(text)) this.warn(line, 'a row of totals is left out.');
    else if (!this.isFiller(text, cells) && !(this.rows === 0 && this.takeUnits(cells))) {
      const problem = this.parser.parseCells(cells);
      const endsEarly = cells.length < this.layout.fields.length;
      if (unterminated && this.rows > 0 && this.isCutShort(cells)) this.warn(line, CUT_OFF);
      else if (!problem) this.accept(text, line);
      else if (endsEarly && !this.short) this.short = { fault: lineFault(this.name, line, problem), line };
      else throw this.short?.fault ?? lineFault(this.name, line, problem);
    }
  }

  /** Empty, a ruled line, the end-of-file mark of DOS, or the header again where files were joined. */
  private isFiller(text: string, cells: string[]): boolean {
    return cells.every((cell) => /^([\s\p{Cc}]*|[-=:]{3,})$/u.test(cell)) || text.trim() === this.layout.header?.trim();
  }

  /** A row under the header that has words where the numbers belong gives their units. */
  private takeUnits(cells: string[]): boolean {
    const numeric = this.layout.fields.flatMap((field, at) =>
      field && field.type !== 'name' ? [{ field, unit: cells[at] ?? '' }] : [],
    );
    const isUnit = (unit: string): boolean => /^[([]?[\p{L}°]/u.test(unit) && !isGap(unit);
    const isBlank = (unit: string): boolean => /^[([]?-?[)\]]?$/.test(unit);
    const words = numeric.filter(({ unit }) => !isBlank(unit));
    if (!(words.length > 0 ? words.every(({ unit }) => isUnit(unit)) : cells.every(isBlank))) return false;
    for (const { field, unit } of numeric) field.divisor = divisorOf(unit, field.unit) ?? field.divisor;
    return true;
  }

  /** Whether a last line with no line end stops short of what the rows before it have. */
  private isCutShort(cells: string[]): boolean {
    const earlier = this.recent.map((text) => splitCells(text, this.layout.separator) ?? []);
    const last = cells.length - 1;
    if (earlier.every((row) => row.length > cells.length && row[cells.length] !== '')) return true;
    if (!this.layout.fields[last] || this.layout.fields[last].type === 'name') return false;
    if (UNFINISHED_NUMBER.test(cells[last])) return earlier.every((row) => row[last] !== cells[last]);
    const usual = (at: number): number | undefined => {
      const counts = new Set(earlier.map((row) => decimalsOf(row[at] ?? '')));
      return counts.size === 1 ? [...counts][0] : undefined;
    };
    // A row that someone typed under a program's rows differs in its other cells too.
    const typed = cells.some((cell, at) => at < last && (usual(at) ?? decimalsOf(cell)) !== decimalsOf(cell));
    return earlier.length === PATTERN_ROWS && !typed && decimalsOf(cells[last]) < (usual(last) ?? 0);
  }

  private checkComment(text: string, line: number): void {
    if (this.layout.fields[0]?.type !== 'name' || !/^#\w/.test(text)) return;
    if (new RowParser(this.layout).parseCells(splitCells(text, this.layout.separator) ?? [])) return;
    this.warn(line, 'it is taken for a comment. If the # belongs to a name, put the name in double quotes.');
  }

  private openQuoteFault(line: number): InputError {
    return lineFault(this.name, line, 'a double quote opens here and never closes. Close or remove it.');
  }

  private warn(line: number, text: string): void {
    this.options.warn?.(atLine(this.name, line, text));
  }
}
