import { unguard } from '../io/csv-writer.js';

const QUOTE = '"';

/** The trimmed cells of a line. Undefined when a quote is still open, so that the row goes on in the next line. */
export function splitCells(line: string, separator: string): string[] | undefined {
  if (separator === ' ') return line.match(/"[^"]*"|\S+/g)?.map((cell) => cell.replace(/^"(.*)"$/, '$1')) ?? [];
  const cells: string[] = [];
  for (let start = 0; start <= line.length; ) {
    while (line[start] === ' ') start++;
    const inQuotes = line[start] === QUOTE;
    const close = inQuotes ? closingQuote(line, start) : start - 1;
    if (inQuotes && close < 0) return undefined;
    const next = line.indexOf(separator, close + 1);
    const end = next < 0 ? line.length : next;
    const inside = inQuotes ? line.slice(start + 1, close).replaceAll('""', QUOTE) : '';
    cells.push((inside + line.slice(close + 1, end)).trim());
    start = end + 1;
  }
  return cells;
}

function closingQuote(line: string, open: number): number {
  let at = line.indexOf(QUOTE, open + 1);
  while (at >= 0 && line[at + 1] === QUOTE) at = line.indexOf(QUOTE, at + 2);
  return at;
}

/** One spelling for each name, so that files from different programs agree. NumPy writes the name 3 as 3.0e+00. */
export function cleanName(cell: string): string {
  const name = unguard(cell.replaceAll('\0', '').replaceAll('\u00a0', ' ').trim().normalize('NFC'));
  const value = /^\d+([.,]\d+(e[+-]?\d+)?|e[+-]\d+)$/i.test(name) ? Number(name.replace(',', '.')) : Number.NaN;
  return Number.isSafeInteger(value) ? String(value) : name;
}

/** The ways in which programs write "no value". */
export const isGap = (cell: string): boolean => /^([+-]?nan|#?n\/?a|null|none|-?)$/i.test(cell);

/** A spreadsheet's error values, such as #N/A and #DIV/0!, are cells and not comments. */
export const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|\/\/|%|```)/;
