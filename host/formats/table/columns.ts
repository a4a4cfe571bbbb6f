import type { InputError } from '../../errors.js';
import type { RowLimit } from '../io/limits.js';
import type { Unit } from './units.js';

/** With `?`, the column may be absent. */
export type ColumnType = `${'number' | 'integer' | 'name'}${'' | '?'}`;

export interface Column {
  type: ColumnType;
  /** Empty cells and `nan` are read as NaN, or as an empty name, instead of being refused. */
  gaps?: boolean;
  /** A heading in a related unit, such as `x (mm)` or `t_us`, is converted to this one. */
  unit?: Unit;
  aliases?: readonly string[];
  /** The numbers are whole as a rule, so that "203,468" has a thousands separator and not a decimal comma. */
  counts?: boolean;
}

export type Columns = Record<string, ColumnType | Column>;

export interface TableForm<C extends Columns = Columns> {
  /** For messages, such as "a beacons file". */
  kind: string;
  columns: C;
  /** For each thing that can be written in several ways, such as a rotation, the sets of columns. One set is read. */
  choices?: readonly (readonly Columns[])[];
  /** Which limit holds when all the rows are read at once. */
  rows?: RowLimit;
  /** The order of the columns in a file that has no header, and spaces or tabs between its numbers. */
  headerless?: readonly string[];
}

type ValuesOf<T> = T extends { type: infer Type }
  ? ValuesOf<Type>
  : (T extends `name${string}` ? string[] : Float64Array) | (T extends `${string}?` ? undefined : never);

/** Rows of a file, stored by column. */
export interface Table<C extends Columns = Columns> {
  name: string;
  count: number;
  /** The lines down to the header. */
  preamble: string;
  /** Each row's line in the file. */
  lines: Float64Array;
  columns: { [Name in keyof C]: ValuesOf<C[Name]> };
  /** An error that names the file and this row's line. */
  fault(row: number, cause: string): InputError;
}

/** A column that was found in a file. */
export interface Field {
  name: string;
  type: 'number' | 'integer' | 'name';
  optional: boolean;
  gaps: boolean;
  unit?: Unit;
  /** How many of the file's units make one of `unit`. */
  divisor: number;
  /** Stands for `divisor` if every value is a whole number. */
  divisorIfWhole?: number;
  /** What the heading has in brackets, if that is no unit that is known. */
  unknownUnit?: string;
  counts?: boolean;
}

export interface Layout {
  /** A space stands for any run of spaces and tabs. */
  separator: string;
  /** By cell of a row; undefined where the column is ignored. */
  fields: (Field | undefined)[];
  /** The header's text, if there is one. */
  header?: string;
  preamble?: string;
}
