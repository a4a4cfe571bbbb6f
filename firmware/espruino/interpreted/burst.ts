/** By diode, the times of its edges in order, over one stretch of time. A time may repeat. */
export type Burst = ArrayLike<number>[];

/** Both edges of the pulses of two stations, for a little over six cycles. */
export const MOST_EDGES = 38;

export interface BurstSource {
  /** How many units of a burst's times make a second, nominally. */
  hertz: number;
  /** Until a turn is measured, guesses at the true rate over the nominal one. */
  rates: number[];
  /** Of an angle, in radians. */
  noise: number;
  /** Whether only the reference diode has the edges at which light ends. */
  leadingOnly: boolean;
  /** How many times light was lost, beyond what falls between bursts. */
  gaps(): number;
  /** Calls back once, with new light and the seconds since the start at time 0 of that burst. */
  capture(onBurst: (burst: Burst, origin: number) => void): void;
  /** Since the start. */
  seconds(): number;
  stop(): void;
}
