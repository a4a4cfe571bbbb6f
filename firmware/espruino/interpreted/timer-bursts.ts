// Bursts from the rings of the timer capture, which take in the next while the interpreter solves the last.
import { CLOCK_HZ, DIODE_COUNT, EDGE_RING_WORDS } from '../../program/layout.js';
import { DMA_SxNDTR, TIM2_CNT } from '../../registers.js';
import { streamRegisters } from '../inputs/dma.js';
import { CHANNEL_STREAMS } from '../inputs/pins.js';
import { startTimerInput } from '../inputs/timer-input.js';
import { pinMemory, unpinAll } from '../pinned-memory.js';
import { checkChip } from '../self-check.js';
import { settings } from '../settings.js';
import type { BurstSource } from './burst.js';
import { playInterpreted } from './two-wires.js';

/** A little over six cycles, which always hold both sweeps of each station and the flash after them. */
const BURST_MILLISECONDS = 52;
/** A burst that comes this late has cost poses, even if the rings held its edges. */
const OVERDUE_SECONDS = 0.25;
const RING_BYTES = EDGE_RING_WORDS * 4;

let gaps = 0;

/** Returns what gives the edges that have come since its last call, or none when they have lapped the ring. */
function ringReader(ring: Uint32Array, channel: number): () => ArrayLike<number> {
  const counter = streamRegisters(CHANNEL_STREAMS[channel]) + DMA_SxNDTR;
  let end = 0;
  let newest = 0;
  return () => {
    const start = end;
    const lapped = ring[(start - 1) & (EDGE_RING_WORDS - 1)] !== newest;
    end = EDGE_RING_WORDS - peek32(counter);
    newest = ring[(end - 1) & (EDGE_RING_WORDS - 1)];
    if (lapped) gaps++;
    if (lapped || end === start) return [];
    return end < start ? joined(ring.subarray(start), ring, end) : ring.subarray(start, end);
  };
}

function joined(head: Uint32Array, ring: Uint32Array, count: number): Uint32Array {
  const edges = new Uint32Array(head.length + count);
  edges.set(head);
  edges.set(ring, head.length);
  return edges;
}

export function startTimerBursts(): BurstSource {
  checkChip();
  const memory = pinMemory(RING_BYTES * DIODE_COUNT);
  const readers = (settings().channels as number[]).map((channel, diode) =>
    ringReader(new Uint32Array(memory, diode * RING_BYTES, EDGE_RING_WORDS), channel),
  );
  const stopInput = startTimerInput((diode) => E.getAddressOf(memory, true) + diode * RING_BYTES, playInterpreted);
  let timer: ReturnType<typeof setTimeout>;
  let ticks = 0;
  let origin = 0;
  const deliver: BurstSource['capture'] = (onBurst) => {
    const burst = [readers[0](), readers[1](), readers[2](), readers[3]()];
    const now = peek32(TIM2_CNT) >>> 0;
    // The times of a burst across the timer's wrap are out of order.
    const wrapped = now < ticks;
    if (wrapped) origin += 0x100000000 / CLOCK_HZ;
    if (ticks && now - ticks > OVERDUE_SECONDS * CLOCK_HZ) gaps++;
    ticks = now;
    onBurst(wrapped ? [[], [], [], []] : burst, origin);
  };
  return {
    hertz: CLOCK_HZ,
    rates: [1],
    noise: 35e-6,
    leadingOnly: false,
    gaps: () => gaps,
    capture: (onBurst) => {
      timer = setTimeout(deliver, BURST_MILLISECONDS - ((peek32(TIM2_CNT) - ticks) >>> 0) / (CLOCK_HZ / 1000), onBurst);
    },
    seconds: () => origin + ticks / CLOCK_HZ,
    stop: () => {
      if (timer) clearTimeout(timer);
      stopInput();
      unpinAll();
    },
  };
}
