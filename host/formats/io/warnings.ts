/** Takes one sentence or two about something that was read, but is probably not what was meant. */
export type Warn = (message: string) => void;

export interface ReadOptions {
  /** Left out, nothing is reported. */
  warn?: Warn;
}
