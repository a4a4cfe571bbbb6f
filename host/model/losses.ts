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

/** For example "3 damaged lines, 1 pose". It is empty when nothing was lost. */
export function describeLosses(losses: Losses): string {
  const kinds = LOSS_KINDS.filter((kind) => losses[kind] > 0);
  return kinds.map((kind) => `${losses[kind]} ${LOSS_WORDS[kind][losses[kind] === 1 ? 0 : 1]}`).join(', ');
}

export const eachLoss = <T>(value: T): Record<keyof Losses, T> =>
  Object.fromEntries(LOSS_KINDS.map((kind) => [kind, value])) as Record<keyof Losses, T>;
