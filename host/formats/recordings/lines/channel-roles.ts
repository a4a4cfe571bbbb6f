// Which channel of a logic analyser is which line of which receiver.
import { InputError } from '../../../errors.js';
import { median } from '../../../math/statistics.js';
import type { LineEdge } from '../../../model/receiver-lines.js';

export type Role = Pick<LineEdge, 'sensor' | 'line'>;

/** The opening of one channel's capture. */
export interface Channel {
  heading: string;
  firstLevel: number;
  /** In seconds. */
  edges: number[];
}

const NAMED = /^(?:(e|env|envelope)|(d|data))[\s_-]*(\d*)$/i;
/** A data line's edges are 83 to 280 ns apart, and an envelope's at least a few microseconds. */
const DATA_SECONDS = 0.5e-6;
/** The data line leads its envelope by this much. */
const LEAD_SECONDS = 1.25e-6;
const LONGEST_PULSE_SECONDS = 200e-6;

/** By headings such as E0 and D0. Many analysers call every channel D0, D1 and so on, so those count only beside an E. */
function namedRoles(channels: readonly Channel[]): (Role | undefined)[] | undefined {
  const roles = channels.map(({ heading }): Role | undefined => {
    const [whole, envelope, , number] = NAMED.exec(heading) ?? [];
    return whole ? { sensor: Number(number), line: envelope ? 'E' : 'D' } : undefined;
  });
  return roles.some((role) => role?.line === 'E') ? roles : undefined;
}

const isData = ({ edges }: Channel): boolean =>
  edges.length > 2 && median(edges.slice(1).map((time, at) => time - edges[at])) < DATA_SECONDS;

/** How many of a data line's edges fall in an envelope's pulses. */
function overlap(data: Channel, { edges }: Channel): number {
  let next = 0;
  return data.edges.filter((time) => {
    while (edges[next] <= time + LEAD_SECONDS) next++;
    return edges[next] - edges[next - 1] < LONGEST_PULSE_SECONDS;
  }).length;
}

/** Envelopes are numbered from 0 in the order of their columns, and each data line goes with the one that it moves with. */
function rolesByBehaviour(channels: readonly Channel[]): (Role | undefined)[] {
  const data = channels.filter(isData);
  // Beside data lines, a channel that stays low is one more of those, or unused: a dark TS4231's envelope is high.
  const isIdle = ({ edges, firstLevel }: Channel): boolean => data.length > 0 && edges.length === 0 && firstLevel === 0;
  const envelopes = channels.filter((channel) => !data.includes(channel) && !isIdle(channel));
  const roles = new Map<Channel, Role>(envelopes.map((channel, sensor) => [channel, { sensor, line: 'E' }]));
  const pairs = data.flatMap((line) => envelopes.map((own, sensor) => ({ line, sensor, count: overlap(line, own) })));
  const taken = new Set<number>();
  for (const { line, sensor, count } of pairs.sort((a, b) => b.count - a.count)) {
    if (count === 0 || roles.has(line) || taken.has(sensor)) continue;
    roles.set(line, { sensor, line: 'D' });
    taken.add(sensor);
  }
  return channels.map((channel) => roles.get(channel));
}

/** Undefined for a channel that is left out. */
export function rolesOf(name: string, channels: readonly Channel[]): (Role | undefined)[] {
  const roles = namedRoles(channels) ?? rolesByBehaviour(channels);
  const names = roles.flatMap((role) => (role ? `${role.line}${role.sensor}` : []));
  const twice = names.find((text, at) => names.indexOf(text) < at);
  if (twice) throw new InputError(`${name} has two channels for ${twice}. Name them E0, D0, E1, D1 and so on.`);
  if (roles.some((role) => role?.line === 'E')) return roles;
  throw new InputError(`${name} has only data lines. Capture each receiver's envelope, its E pin, as well.`);
}
