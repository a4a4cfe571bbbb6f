// Finds the header among titles and comments, and with it the separator and the place of each column.
import { InputError } from '../../errors.js';
import { lineFault, quoted } from '../io/faults.js';
import { parseNumber } from '../io/number-text.js';
import { COMMENT, isGap, splitCells } from './cells.js';
import type { Column, Field, Layout, TableForm } from './columns.js';
import { divisorOf, fold } from './units.js';

const SEPARATORS = [',', ';', '\t', '|', ' '];
/** What may stand above the header, and the header itself. */
const PREAMBLE_LINES = 10_000;
const PREAMBLE_CHARACTERS = 300_000;
const BRACKETED_UNIT = /[([]([^()[\]]*)[)\]]\s*$/;

interface Heading {
  text: string;
  key: string;
  bracketed?: string;
}

interface Match {
  layout: Layout;
  missing: string[];
  repeated: string[];
}

function headingOf(text: string): Heading {
  const plain = text.normalize('NFKC');
  return { text, key: fold(plain.replace(BRACKETED_UNIT, '')), bracketed: BRACKETED_UNIT.exec(plain)?.[1] };
}

/** The heading's unit as a divisor, if the heading is `name` at all. */
function divisorFor({ key, bracketed }: Heading, name: string, { unit }: Column): number | undefined {
  if (key === name) return divisorOf(bracketed ?? '', unit) ?? 1;
  return key.startsWith(name) ? divisorOf(key.slice(name.length), unit) : undefined;
}

/** The cells that could hold a column: by its exact name, else by another spelling, else by an alias. */
function placesOf(name: string, column: Column, headings: Heading[]): { at: number; divisor: number }[] {
  for (const spelling of [name, ...(column.aliases ?? [])].map(fold)) {
    const places = headings.flatMap((heading, at) => {
      const divisor = divisorFor(heading, spelling, column);
      return divisor === undefined ? [] : [{ at, divisor }];
    });
    const exact = places.filter(({ at }) => headings[at].text === name);
    if (places.length > 0) return exact.length > 0 ? exact : places;
  }
  return [];
}

function matchCells(cells: readonly string[], separator: string, form: TableForm): Match {
  const headings = cells.map(headingOf);
  const fields: Layout['fields'] = cells.map(() => undefined);
  const match: Match = { layout: { separator, fields }, missing: [], repeated: [] };
  for (const [name, entry] of Object.entries(form.columns)) {
    const column = typeof entry === 'string' ? { type: entry } : entry;
    const optional = column.type.endsWith('?');
    const type = column.type.replace('?', '') as Field['type'];
    const [place, another] = placesOf(name, column, headings).filter(({ at }) => !fields[at]);
    if (another) match.repeated.push(name);
    if (place)
      fields[place.at] = { name, type, optional, gaps: !!column.gaps, unit: column.unit, divisor: place.divisor };
    else if (!optional) match.missing.push(name);
  }
  return match;
}

const foundCount = (match: Match): number => match.layout.fields.filter(Boolean).length;

/** The line as a header, with the separator that finds the most columns. */
function matchHeader(line: string, form: TableForm): Match {
  const text = line.replace(COMMENT, '');
  const matches = SEPARATORS.map((separator) => {
    // Between spaces, "x (mm)" is still one heading.
    const cells = splitCells(separator === ' ' ? text.replace(/\s(?=[([])/g, '') : text, separator);
    return matchCells(cells ?? [], separator, form);
  });
  const best = matches.reduce((a, b) => (foundCount(b) > foundCount(a) ? b : a));
  best.layout.header = line;
  return best;
}

/** The form that one of the opening lines comes nearest to being the header of, if it has half the columns. */
export function nearestForm(text: string, forms: readonly TableForm[]): TableForm | undefined {
  let best: { form?: TableForm; share: number } = { share: 0.5 };
  for (const line of text.split(/[\r\n]+/).filter((line) => /\p{L}/u.test(line))) {
    for (const form of forms) {
      const share = foundCount(matchHeader(line, form)) / Object.keys(form.columns).length;
      if (share > best.share) best = { form, share };
    }
    if (best.share === 1) break;
  }
  return best.form;
}

const isNumeric = (cell: string): boolean => isGap(cell) || parseNumber(cell) !== undefined;

function fitsLayout(line: string, { separator, fields }: Layout): boolean {
  const cells = splitCells(line, separator) ?? [];
  return (
    cells.length === fields.length &&
    fields.every((field, at) => !field || field.type === 'name' || isNumeric(cells[at]))
  );
}

/** Takes the opening lines of a file, one by one, until it knows the layout. */
export class HeaderSearch {
  private nearest?: { match: Match; line: number };
  /** A header in a comment, as NumPy and TUM files have it. It counts once a row fits it. */
  private commented?: Layout;
  private characters = 0;

  constructor(
    private readonly name: string,
    private readonly form: TableForm,
  ) {}

  /** The layout, once this line is the header or the first row. */
  offer(text: string, line: number): Layout | undefined {
    this.characters += text.length;
    if (line > PREAMBLE_LINES || this.characters > PREAMBLE_CHARACTERS) throw this.failure();
    const match = matchHeader(text, this.form);
    const complete = match.missing.length === 0 && foundCount(match) > 0;
    if (COMMENT.test(text)) {
      if (complete) this.commented = match.layout;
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
    const mayBeHeader = foundCount(match) > 1 || splitCells(text, ' ')?.length === headerless.length;
    if (!layout && mayBeHeader && text.trim() && (!this.nearest || foundCount(match) > foundCount(this.nearest.match)))
      this.nearest = { match, line };
    return layout;
  }

  failure(): InputError {
    const needed = matchCells([], ',', this.form).missing.join(',');
    const remedy = `The header of ${this.form.kind} names the columns ${needed}.`;
    if (!this.nearest) return new InputError(`${this.name} has no header line that fits. ${remedy}`);
    const { match, line } = this.nearest;
    const cause = `the header ${quoted(match.layout.header ?? '')} has no column ${match.missing.join(', ')}.`;
    return lineFault(this.name, line, `${cause} ${remedy}`);
  }
}
