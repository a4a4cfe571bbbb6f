// Numbers as people and spreadsheets write them.

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const COMMA_GROUPS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const POINT_GROUPS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;

export type DecimalMark = '.' | ',';

export interface ParsedNumber {
  value: number;
  /** The decimal mark that this reading implies, if any. */
  mark?: DecimalMark;
}

/**
 * Takes either decimal mark, thousands separators, full-width digits and the typographic minus.
 * "1,234" and "1.234" can be read in two ways: `thousands` is the mark, if any, to take for a separator there.
 */
export function parseNumber(cell: string, thousands?: DecimalMark): ParsedNumber | undefined {
  const text = cell
    .normalize('NFKC')
    .trim()
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/(?<=^[+-]?\d{1,3}([ '\u2019]\d{3}){0,5})[ '\u2019](?=\d{3}(\D|$))/g, '');
  const marks = text.match(/[.,]/g) ?? [];
  const grouped = marks.length > 1 || marks[0] === thousands;
  if (grouped && COMMA_GROUPS.test(text)) return finite(text.replaceAll(',', ''), '.');
  if (grouped && POINT_GROUPS.test(text)) return finite(text.replaceAll('.', '').replace(',', '.'), ',');
  return finite(text.replace(',', '.'), marks[0] as DecimalMark | undefined);
}

function finite(text: string, mark: DecimalMark | undefined): ParsedNumber | undefined {
  const value = PLAIN.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? { value, mark } : undefined;
}

/** With a fixed count of decimals, and never "-0.000". */
export function fixed(value: number, decimals: number): string {
  const text = value.toFixed(decimals);
  return value < 0 && Number(text) === 0 ? text.slice(1) : text;
}
