// The one way in for tables. docs/formats.md lists the variants that it takes.
import { InputError } from '../errors.js';
import { type Input, openInput, type Source } from './io/input.js';
import { refuseKnownKind, streamLines } from './io/text.js';
import type { ReadOptions } from './io/warnings.js';
import { TableBody } from './table/body.js';
import type { Columns, Table, TableForm } from './table/columns.js';
import { HeaderSearch } from './table/header.js';

export type { Column, Columns, Table, TableForm } from './table/columns.js';

/** Reads the input piece by piece, and gives the body after each piece. */
async function* readBody(input: Input, form: TableForm, options: ReadOptions): AsyncGenerator<TableBody> {
  const search = new HeaderSearch(input.name, form);
  let body: TableBody | undefined;
  try {
    for await (const { lines, first, unterminated } of streamLines(input, options)) {
      for (let i = 0; i < lines.length; i++) {
        if (!body) {
          const layout = search.offer(lines[i], first + i);
          body = layout && new TableBody(input.name, layout, options);
        }
        body?.offer(lines[i], first + i, unterminated);
      }
      if (body) yield body;
    }
    if (!body) throw search.failure();
  } catch (error) {
    if (!body) refuseKnownKind(input, form.kind);
    throw error;
  }
  body.finish();
}

/** The rows in batches, in memory that does not grow with the file. There may be none. */
export async function* streamTable<const C extends Columns>(
  source: Source,
  form: TableForm<C>,
  options: ReadOptions = {},
): AsyncGenerator<Table<C>> {
  for await (const body of readBody(await openInput(source), form, options)) {
    const table = body.take();
    if (table) yield table as Table<C>;
  }
}

/** All the rows, of which there must be some. */
export async function readTable<const C extends Columns>(
  source: Source,
  form: TableForm<C>,
  options: ReadOptions = {},
): Promise<Table<C>> {
  const input = await openInput(source);
  let whole: TableBody | undefined;
  for await (const body of readBody(input, form, options)) {
    body.checkSize(form.rows ?? 'samples');
    whole = body;
  }
  const table = whole?.take();
  if (!table) throw new InputError(`${input.name} has a header and no rows. Check the step that made it.`);
  for (const [name, column] of Object.entries(table.columns))
    if ((column as Float64Array).every(Number.isNaN))
      throw new InputError(`${input.name} has no values in column ${name}. Check the step that made it.`);
  return table as Table<C>;
}
