// CSV that stays text in a spreadsheet: a cell that would be run as a formula gets an apostrophe before it.
export { fixed } from './number-text.js';

const FORMULA = /^'*[=+\-@\t\r]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/;
/** Separators of any locale, and the openings that the reader takes for a comment. */
const NEEDS_QUOTES = /[",;\t\r\n]|^(#|\/\/|%|```)/;

const guard = (text: string): string => (FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text);

export const unguard = (text: string): string => (text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text);

function csvCell(cell: string | number): string {
  if (typeof cell === 'number') return Number.isNaN(cell) ? 'nan' : String(cell);
  const text = guard(cell);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With its line end. Numbers are written in full; pass them through `fixed` for fewer decimals. */
export const csvLine = (cells: readonly (string | number)[]): string => `${cells.map(csvCell).join(',')}\n`;

export function csvText(header: readonly string[], rows: Iterable<readonly (string | number)[]>): string {
  return csvLine(header) + Array.from(rows, (row) => csvLine(row)).join('');
}
