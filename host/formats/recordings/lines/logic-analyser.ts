// A logic analyser's export: a time, and one column of levels for each channel. A row may be a change or a sample.
import { LINE_HZ } from '../../../../shared/lighthouse/v2/coded/data-line.js';
import type { LightSource } from '../../../model/light-source.js';
import type { Input } from '../../io/input.js';
import { COMMENT, splitCells } from '../../table/cells.js';
import { type Columns, streamTable, type TableForm } from '../../table.js';
import type { LightOptions } from '../options.js';
import { type Channel, type Role, rolesOf } from './channel-roles.js';
import { LineFeed } from './line-feed.js';
import { checkLevel, TimeOrder } from './receiver-lines.js';

const TIME = /^(t|time|timestamp)([\s_]*[[(]?\s*([mnuµμ]?s|sec|seconds)\s*[\])]?)?$/i;
const SEPARATORS = [',', ';', '\t'];
const LEVEL = /^[01]([.,]0*)?$/;
/** The rest may be a row of units, or damage that the reader will name. */
const LEVEL_SHARE = 0.6;
const LINES_LOOKED_AT = 100;
/** So many edges show what each channel is: those of a few turns, with data lines. */
const TELLING_EDGES = 20_000;

/** The headings of the columns of levels, if most beside the time are such. Any other, such as a note, is left out. */
function levelHeadings(header: string[], rows: string[][]): string[] | undefined {
  const headings = header.filter((heading) => heading && !TIME.test(heading));
  const holdsLevels = (heading: string): boolean => rows.some((cells) => LEVEL.test(cells[header.indexOf(heading)]));
  const channels = headings.filter(holdsLevels);
  // A spreadsheet may have moved the columns, but numbered channels still say their order.
  if (new Set(channels.map((heading) => heading.replace(/\d+$/, '#'))).size === 1)
    channels.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const cells = rows.flatMap((row) => channels.map((heading) => row[header.indexOf(heading)] ?? ''));
  const isDigital = cells.filter((cell) => LEVEL.test(cell)).length > LEVEL_SHARE * cells.length;
  return isDigital && channels.length * 2 > headings.length ? channels : undefined;
}

/** The channels' headings, if the text has a time and columns of 0 and 1. */
export function analyserChannels(text: string): string[] | undefined {
  const lines = text.split(/[\r\n]+/, LINES_LOOKED_AT);
  for (const separator of SEPARATORS) {
    const rows = lines.map((line) => splitCells(line.replace(COMMENT, ''), separator) ?? []);
    for (const [at, header] of rows.entries()) {
      const channels = header.some((cell) => TIME.test(cell)) && levelHeadings(header, rows.slice(at + 1));
      if (channels) return channels;
    }
  }
  return undefined;
}

function formOf(headings: readonly string[]): TableForm {
  const columns: Columns = { time: { type: 'number', unit: 's', aliases: ['t', 'timestamp'] } };
  for (const heading of headings) columns[heading] = 'number';
  return { kind: "a logic analyser's export", columns };
}

/** Holds the opening edges back until they show what each channel is. */
class ChannelFeed {
  private readonly channels: Channel[];
  private readonly levels: number[] = [];
  private held: [time: number, channel: number, level: number][] = [];
  private roles?: (Role | undefined)[];

  constructor(
    private readonly name: string,
    headings: readonly string[],
    private readonly feed: LineFeed,
  ) {
    this.channels = headings.map((heading) => ({ heading, firstLevel: 0, edges: [] }));
  }

  add(time: number, channel: number, level: number): void {
    const before = this.levels[channel];
    if (level === before) return;
    this.levels[channel] = level;
    if (this.roles) this.pass(time, channel, level);
    else {
      if (before === undefined) this.channels[channel].firstLevel = level;
      else this.channels[channel].edges.push(time);
      if (this.held.push([time, channel, level]) === TELLING_EDGES) this.release();
    }
  }

  release(): void {
    this.roles ??= rolesOf(this.name, this.channels);
    for (const [time, channel, level] of this.held) this.pass(time, channel, level);
    this.held = [];
  }

  private pass(time: number, channel: number, level: number): void {
    const role = this.roles?.[channel];
    if (role) this.feed.add({ time, sensor: role.sensor, line: role.line, level });
  }
}

export const openAnalyser = (input: Input, headings: readonly string[], options: LightOptions): LightSource => ({
  kind: 'lines',
  raw: true,
  clockHz: LINE_HZ,
  async *decode(receiver) {
    const feed = new LineFeed(input.name, receiver);
    const channels = new ChannelFeed(input.name, headings, feed);
    const order = new TimeOrder();
    for await (const table of streamTable(input, formOf(headings), options)) {
      const [times, ...levels] = ['time', ...headings].map((heading) => table.columns[heading] as Float64Array);
      for (let row = 0; row < table.count; row++) {
        order.check(table, row, times[row]);
        for (let channel = 0; channel < levels.length; channel++) {
          checkLevel(table, row, levels[channel][row]);
          channels.add(times[row], channel, levels[channel][row]);
        }
      }
      feed.diodes.check();
      yield;
    }
    channels.release();
    feed.finish();
  },
});
