// What commands print: results on standard output, and everything else on standard error.
import { InputError } from '../errors.js';
import { writeOutputs } from '../formats/io/output.js';
import { capitalized, doubtsOf, type Judged } from '../solve/verdict/verdict.js';
import { stamped } from './report-origin.js';

const CLEAR_LINE = '\r\x1b[K';
let progressShown = false;
/** Of the processor's time, so that a short job stays quiet on a busy machine. */
const LOG_EVERY_MICROSECONDS = 2e6;
let lastLogged: number | undefined;

function logProgress(text: string): void {
  const now = process.cpuUsage().user;
  lastLogged ??= now;
  if (now - lastLogged < LOG_EVERY_MICROSECONDS) return;
  lastLogged = now;
  process.stderr.write(`${text}\n`);
}

/** On a terminal, one line that the next message replaces, and an empty text removes. Elsewhere, a line now and then. */
export function progress(text: string): void {
  if (text && !process.stderr.isTTY) logProgress(text);
  if (!process.stderr.isTTY || !(text || progressShown)) return;
  // The cursor goes back, so that an error message starts at the margin.
  process.stderr.write(`${CLEAR_LINE}${text.slice(0, process.stderr.columns - 1)}\r`);
  progressShown = text !== '';
}

export function note(text: string): void {
  progress('');
  process.stderr.write(`${text.trimEnd()}\n`);
}

export const warn = (text: string): void => note(`pharos: warning: ${text}`);

export interface DeliveryOptions {
  out?: string;
  report?: string;
  json?: boolean;
}

export interface Outcome {
  /** The content of `--out`. Without `--out` or `--json` it goes to standard output. */
  result?: string | Uint8Array;
  /** Further files, which are written with the result or not at all. */
  more?: { path: string | undefined; content: string }[];
  /** Makes the page of `--report`. */
  report?: () => string | Promise<string>;
  /** What `--json` prints. A verdict in it also ends the text. */
  summary: object;
  /** The summary for people: on standard error, or on standard output when the command has no other result. */
  text: string;
}

export function checkOneStandardOutput({ out, report, json }: DeliveryOptions): void {
  if ([out === '-', report === '-', json].filter(Boolean).length > 1)
    throw new InputError('only one of --json, --out and --report can go to standard output. Name a file for the rest.');
}

export function verdictText({ verdict, reasons = [] }: Partial<Judged>): string {
  const lines = reasons.map((one) => (one.verdict === 'good' ? capitalized(one.message) : `warning: ${one.message}`));
  return verdict ? [`Verdict: ${verdict}`, ...lines].join('\n  ') : '';
}

/** Ends a command: writes its files, all or none, then prints its summary. */
export async function deliver(options: DeliveryOptions, outcome: Outcome): Promise<void> {
  const { result, more = [], report, summary, text } = outcome;
  checkOneStandardOutput(options);
  progress('');
  const told = `${text.trimEnd()}\n${verdictText(summary)}`.trimEnd();
  const path = options.out ?? (options.json || options.report === '-' ? undefined : '-');
  await writeOutputs([
    { path, content: result ?? `${told}\n` },
    ...more,
    ...(options.report && report ? [{ path: options.report, content: await stamped(await report()) }] : []),
    ...(options.json ? [{ path: '-', content: `${JSON.stringify(summary)}\n` }] : []),
  ]);
  if (!options.json && result !== undefined) note(told);
  // A doubt must not vanish into a file or a pipe.
  else if (options.json || path !== '-' || !process.stdout.isTTY) doubtsOf(summary).forEach(warn);
}
