// A report is one HTML file that runs no script and loads nothing.
import { capitalized, doubtsOf, type Judged } from '../solve/verdict/verdict.js';
import { display, type Html, html } from './html.js';
import { originBlock } from './origin.js';
import { style } from './style.js';

const MOST_TABLE_ROWS = 200;

export interface Figure {
  label: string;
  value: number | string;
  unit?: string;
  detail?: string;
}

export function renderReport(title: string, blocks: readonly Html[]): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
${style}
</head>
<body><main>
<h1>${title}</h1>
${blocks.map((block) => html`${block}\n`)}${originBlock()}</main></body>
</html>
`.markup;
}

export const heading = (text: string): Html => html`<h2>${text}</h2>`;

export const note = (text: string): Html => html`<p>${text}</p>`;

export const warnings = (texts: readonly string[]): Html =>
  html`${texts.map((text) => html`<p class="warning"><b>Warning:</b> ${text}</p>`)}`;

/** The top of every report: the verdict with its reasons, and then the warnings that are not among those. */
export function verdict(result: Partial<Judged> & { warnings?: readonly string[] }): Html {
  const others = warnings(result.warnings?.filter((text) => !doubtsOf(result).includes(text)) ?? []);
  if (!result.verdict) return others;
  const reasons = result.reasons?.map((one) => html`<li class="${one.verdict}">${capitalized(one.message)}</li>`);
  return html`<div class="verdict ${result.verdict}"><h2>Verdict: ${result.verdict}</h2><ul>${reasons}</ul></div>${others}`;
}

export function figures(entries: readonly Figure[]): Html {
  const cards = entries.map(({ label, value, unit, detail }) => {
    const small = html`<small>${unit}</small><small class="detail">${detail}</small>`;
    return html`<div><dt>${label}</dt><dd>${display(value)} ${small}</dd></div>`;
  });
  return html`<dl>${cards}</dl>`;
}

/** Shows only the first rows of a long table, and says so: put the ones that matter first. */
export function table(
  caption: string,
  columns: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): Html {
  const shown = rows.slice(0, MOST_TABLE_ROWS);
  const cut = shown.length < rows.length ? ` (the first ${shown.length} of ${rows.length})` : '';
  const head = html`<tr>${columns.map((column) => html`<th>${column}</th>`)}</tr>`;
  const body = shown.map((row) => html`<tr>${row.map((cell) => html`<td>${display(cell)}</td>`)}</tr>`);
  return html`<section><h3>${caption}${cut}</h3><div><table>${head}${body}</table></div></section>`;
}
