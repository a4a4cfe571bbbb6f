/** About 50 ms of light: by diode, the times of its edges in order. A time may repeat. */
export type Burst = ArrayLike<number>[];

/** The reference diode's edges in the six cycles of two stations, which always hold both sweeps of each. */
export const BURST_EDGES = 38;

export interface BurstSource {
  /** How many units of a burst's times make a second, nominally. */
  hertz: number;
  /** Whether only the reference diode has the edges at which light ends. */
  leadingOnly: boolean;
  /** Calls back once, soon, with nothing when there was no light. */
  capture(onBurst: (burst?: Burst) => void): void;
  /** Seconds since the start: now, or at a time of the latest burst. */
  seconds(time?: number): number;
  stop(): void;
}
