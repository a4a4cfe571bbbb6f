// Where a report came from, so that it can be understood and made again a year later.
import { readFileSync } from 'node:fs';
import { packagePath } from '../package-root.js';
import { type Html, html } from './html.js';

export interface ReportOrigin {
  command?: string;
  /** The names of the files that were read. */
  inputs?: readonly string[];
}

/** No text of a user's can hold this, since `html` escapes it. */
const PLACE = html`<!--origin-->`;

/** The version and date, and a place for the rest. */
export function originBlock(): Html {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const date = new Date().toISOString().slice(0, 16).replace('T', ' ');
  return html`<footer><p>Made by Pharos ${version} on ${date} UTC.</p>${PLACE}</footer>`;
}

/** Adds the command and its inputs to the page of any report. */
export function withOrigin(page: string, { command, inputs = [] }: ReportOrigin): string {
  const read = inputs.length > 0 ? html`<p>Inputs: ${inputs.join(', ')}</p>` : undefined;
  const run = command ? html`<p>Command: <code>${command}</code></p>` : undefined;
  return page.replace(PLACE.markup, () => html`${read}${run}`.markup);
}
