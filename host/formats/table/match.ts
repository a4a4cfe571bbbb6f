// Which heading of a line is which column of a form.
import type { Column, Columns, Field, Layout, TableForm } from './columns.js';
import { plainHeadings } from './dialects.js';
import { divisorOf, fold } from './units.js';

const BRACKETED_UNIT = /[([]([^()[\]]*)[)\]]\s*$/;
/** In letters: the longest name of a unit that may follow a column's name. */
const LONGEST_UNIT = 24;
const NANOSECONDS = 1e9;

export interface Match {
  layout: Layout;
  missing: string[];
  repeated: string[];
  /** How many columns were looked for, and how many of them are there. */
  sought: number;
  found: number;
}

/** One way to read a heading: as some name, and then a unit. */
interface Reading {
  at: number;
  text: string;
  unit: string;
  /** The unit stands in brackets, so the name is the column's even if the unit is not known. */
  apart: boolean;
}

/** The readings of all headings, by the name that each leaves. */
function readingsOf(headings: readonly string[]): Map<string, Reading[]> {
  const readings = new Map<string, Reading[]>();
  headings.forEach((text, at) => {
    const plain = text.normalize('NFKC');
    const key = fold(plain.replace(BRACKETED_UNIT, ''));
    for (let end = key.length; end > Math.max(0, key.length - LONGEST_UNIT); end--) {
      const apart = end === key.length;
      const unit = apart ? (BRACKETED_UNIT.exec(plain)?.[1] ?? '') : key.slice(end);
      const name = key.slice(0, end);
      if (!readings.has(name)) readings.set(name, []);
      readings.get(name)?.push({ at, text, unit, apart });
    }
  });
  return readings;
}

interface Sought extends Column {
  name: string;
  spellings: string[];
}

const prepared = new WeakMap<Columns, Sought[]>();

function soughtIn(columns: Columns): Sought[] {
  const sought =
    prepared.get(columns) ??
    Object.entries(columns).map(([name, entry]) => {
      const column: Column = typeof entry === 'string' ? { type: entry } : entry;
      return { ...column, name, spellings: [name, ...(column.aliases ?? [])].map(fold) };
    });
  prepared.set(columns, sought);
  return sought;
}

const isOptional = ({ type }: Column): boolean => type.endsWith('?');

/** The cells that could hold a column: by its exact name, else by another spelling, else by an alias. */
function placesOf({ name, spellings, unit }: Sought, readings: Map<string, Reading[]>): Reading[] {
  for (const spelling of spellings) {
    const places = readings.get(spelling)?.filter((place) => place.apart || divisorOf(place.unit, unit));
    if (!places?.length) continue;
    const exact = places.filter(({ text }) => text === name);
    return exact.length > 0 ? exact : places;
  }
  return [];
}

/** The first set that is all there; else the last, if it may be absent; else the nearest, to be called incomplete. */
function choose(choice: readonly Columns[], readings: Map<string, Reading[]>): Sought[] {
  const sets = choice.map(soughtIn);
  const shares = sets.map((set) => set.filter((column) => placesOf(column, readings).length > 0).length / set.length);
  const [best, last] = [Math.max(...shares), sets[sets.length - 1]];
  return best < 1 && last.every(isOptional) ? last : sets[shares.indexOf(best)];
}

function fieldOf(column: Sought, { unit: written }: Reading, nanoseconds: boolean): Field {
  const { name, unit, gaps = false, counts } = column;
  const type = column.type.replace('?', '') as Field['type'];
  const divisor = divisorOf(written, unit);
  const field: Field = { name, type, optional: isOptional(column), gaps, counts, unit, divisor: divisor ?? 1 };
  if (unit && !divisor && fold(written)) field.unknownUnit = written;
  if (nanoseconds && unit === 's' && !divisor) field.divisorIfWhole = NANOSECONDS;
  return field;
}

export function matchCells(cells: readonly string[], separator: string, form: TableForm): Match {
  const { headings, nanoseconds } = plainHeadings(cells);
  const readings = readingsOf(headings);
  const columns = [...soughtIn(form.columns), ...(form.choices ?? []).flatMap((choice) => choose(choice, readings))];
  const fields: Layout['fields'] = cells.map(() => undefined);
  const match: Match = { layout: { separator, fields }, missing: [], repeated: [], sought: columns.length, found: 0 };
  for (const column of columns) {
    const [place, another] = placesOf(column, readings).filter(({ at }) => !fields[at]);
    if (another) match.repeated.push(column.name);
    if (place) {
      fields[place.at] = fieldOf(column, place, nanoseconds);
      match.found++;
    } else if (!isOptional(column)) match.missing.push(column.name);
  }
  return match;
}
