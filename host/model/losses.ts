/** What was lost on the way from the board to its reader, since reading began. */
export interface Losses {
  /** Lines that failed their checksum, or made no sense. */
  damagedLines: number;
  /** Numbered by the board but never received, whatever the cause. */
  poses: number;
  pulses: number;
  deckBytes: number;
  /** Messages that arrived, and were dropped because the reader fell behind. */
  skipped: number;
  /** How often the board itself lost light, before it could number it. */
  captureGaps: number;
  /** Lines that the board had no room to send, as when the host stops reading. */
  unsentLines: number;
}

/** A time in which the board was not heard. */
export interface Outage {
  /** From the last message before it to the first after it. */
  seconds: number;
  /** The board started anew, and its clock with it. */
  restarted: boolean;
}

/** Losses, with those that only the host's clock can measure. */
export interface LinkLosses extends Losses {
  outages: number;
  outageSeconds: number;
  restarts: number;
}

const LOSS_WORDS: Record<keyof Losses, [one: string, many: string]> = {
  damagedLines: ['damaged line', 'damaged lines'],
  poses: ['pose', 'poses'],
  pulses: ['pulse', 'pulses'],
  deckBytes: ['deck byte', 'deck bytes'],
  skipped: ['message to a slow reader', 'messages to a slow reader'],
  captureGaps: ['stretch of light on the board', 'stretches of light on the board'],
  unsentLines: ['line that the board could not send', 'lines that the board could not send'],
};

const LOSS_KINDS = Object.keys(LOSS_WORDS) as (keyof Losses)[];

const counted = (count: number, [one, many]: [string, string]): string => `${count} ${count === 1 ? one : many}`;

/** For example "3 damaged lines, 1 pose, 4.2 s in 1 outage with 1 restart". It is empty when nothing was lost. */
export function describeLosses(losses: Losses & Partial<LinkLosses>): string {
  const parts = LOSS_KINDS.filter((kind) => losses[kind] > 0).map((kind) => counted(losses[kind], LOSS_WORDS[kind]));
  const { outages, outageSeconds = 0, restarts } = losses;
  const restarted = restarts ? ` with ${counted(restarts, ['restart', 'restarts'])} of the board` : '';
  if (outages) parts.push(`${outageSeconds.toFixed(1)} s in ${counted(outages, ['outage', 'outages'])}${restarted}`);
  return parts.join(', ');
}

export const eachLoss = <T>(value: T): Record<keyof Losses, T> =>
  Object.fromEntries(LOSS_KINDS.map((kind) => [kind, value])) as Record<keyof Losses, T>;

export const eachLinkLoss = <T>(value: T): Record<keyof LinkLosses, T> => ({
  ...eachLoss(value),
  outages: value,
  outageSeconds: value,
  restarts: value,
});

export function sumOfLosses(all: Iterable<LinkLosses>): LinkLosses {
  const sum = eachLinkLoss(0);
  for (const losses of all) for (const kind of Object.keys(sum) as (keyof LinkLosses)[]) sum[kind] += losses[kind];
  return sum;
}
