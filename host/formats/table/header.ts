// Finds the header among titles and comments, and with it the separator and the place of each column.
import { InputError } from '../../errors.js';
import { lineFault, quoted } from '../io/faults.js';
import { parseNumber } from '../io/number-text.js';
import { COMMENT, isGap, splitCells } from './cells.js';
import type { Layout, TableForm } from './columns.js';
import { type Match, matchCells } from './match.js';

const SEPARATORS = [',', ';', '\t', '|', ' '];
/** What may stand above the header, and the header itself. */
const PREAMBLE_LINES = 10_000;
const PREAMBLE_CHARACTERS = 300_000;

/** The line as a header, with the separator that finds the most columns. */
function matchHeader(line: string, form: TableForm): Match {
  const text = line.replace(COMMENT, '');
  const matches = SEPARATORS.map((separator) => {
    // Between spaces, "x (mm)" is still one heading.
    const cells = splitCells(separator === ' ' ? text.replace(/\s(?=[([])/g, '') : text, separator);
    return matchCells(cells ?? [], separator, form);
  });
  const best = matches.reduce((a, b) => (b.found > a.found ? b : a));
  best.layout.header = line;
  return best;
}

/** The form that one of the opening lines comes nearest to being the header of, if it has half the columns. */
export function nearestForm(text: string, forms: readonly TableForm[]): TableForm | undefined {
  let best: { form?: TableForm; share: number } = { share: 0.5 };
  for (const line of text.split(/[\r\n]+/).filter((line) => /\p{L}/u.test(line))) {
    for (const form of forms) {
      const { found, sought } = matchHeader(line, form);
      const share = found / sought;
      if (share > best.share) best = { form, share };
    }
    if (best.share === 1) break;
  }
  return best.form;
}

const isNumeric = (cell: string): boolean => isGap(cell) || parseNumber(cell) !== undefined;

/** Most numbers are enough: a first row with one bad cell must be refused for it, and not passed over as a title. */
function fitsLayout(line: string, { separator, fields }: Layout): boolean {
  const cells = splitCells(line, separator) ?? [];
  const numbers = cells.filter((_, at) => fields[at] && fields[at].type !== 'name');
  const isNumber = (cell: string): boolean => parseNumber(cell) !== undefined;
  return (
    cells.length === fields.length && (numbers.every(isNumeric) || numbers.filter(isNumber).length > numbers.length / 2)
  );
}

/** Takes the opening lines of a file, one by one, until it knows the layout. */
export class HeaderSearch {
  private nearest?: { match: Match; line: number };
  private nearestComment?: { match: Match; line: number };
  /** A header in a comment, as NumPy and TUM files have it. It counts once a row fits it. */
  private commented?: Layout;
  private preamble = '';

  constructor(
    private readonly name: string,
    private readonly form: TableForm,
  ) {}

  /** The layout, once this line is the header or the first row. */
  offer(text: string, line: number): Layout | undefined {
    this.preamble += `${text}\n`;
    if (line > PREAMBLE_LINES || this.preamble.length - line > PREAMBLE_CHARACTERS) throw this.failure();
    const layout = this.layoutAt(text, line);
    return layout && { ...layout, preamble: this.preamble };
  }

  private layoutAt(text: string, line: number): Layout | undefined {
    const match = matchHeader(text, this.form);
    const complete = match.missing.length === 0 && match.found > 0;
    if (COMMENT.test(text)) {
      if (complete) this.commented = match.layout;
      else if (match.found > Math.max(2, this.nearestComment?.match.found ?? 0)) this.nearestComment = { match, line };
      return undefined;
    }
    if (complete && match.repeated.length > 0)
      throw lineFault(this.name, line, `two columns are called ${match.repeated[0]}. Rename or remove one.`);
    if (complete) return match.layout;
    const { headerless = [] } = this.form;
    const bare = matchCells(headerless, ' ', this.form).layout;
    // A header that was not understood may have the columns in another order.
    const layouts = [this.commented, headerless.length > 0 && !this.nearest ? bare : undefined];
    const layout = layouts.find((candidate) => candidate && fitsLayout(text, candidate));
    const mayBeHeader = match.found > 1 || splitCells(text, ' ')?.length === headerless.length;
    if (!layout && mayBeHeader && text.trim() && (!this.nearest || match.found > this.nearest.match.found))
      this.nearest = { match, line };
    return layout;
  }

  failure(): InputError {
    const needed = matchCells([], ',', this.form).missing.join(',');
    const remedy = `The header of ${this.form.kind} names the columns ${needed}.`;
    if (this.commented)
      return new InputError(`${this.name} has a header in a comment, and no row that fits it. Check the rows.`);
    const nearest = this.nearest?.match.found ? this.nearest : (this.nearestComment ?? this.nearest);
    if (!nearest) return new InputError(`${this.name} has no header line that fits. ${remedy}`);
    const { match, line } = nearest;
    const cause = `the header ${quoted(match.layout.header ?? '')} has no column ${match.missing.join(', ')}.`;
    return lineFault(this.name, line, `${cause} ${remedy}`);
  }
}
