// The newest edges in the rings of the timer capture. The rest are overwritten unread.
import { CLOCK_HZ, DIODE_COUNT, EDGE_RING_WORDS } from '../../program/layout.js';
import { DMA_SxNDTR, TIM2_CNT } from '../../registers.js';
import { streamRegisters } from '../dma.js';
import { pinMemory, releaseMemory } from '../pinned-memory.js';
import { CHANNEL_STREAMS } from '../pins.js';
import { checkChip } from '../self-check.js';
import { settings } from '../settings.js';
import { startTimerInput } from '../timer-input.js';
import { BURST_EDGES, type BurstSource } from './burst.js';

const RING_BYTES = EDGE_RING_WORDS * 4;
/** Leaves the REPL and the user's code some time. */
const PAUSE_MILLISECONDS = 4;
/** The other diodes may have more edges in the same time: reflections, and channel 2 those of channel 4. */
const OTHER_EDGES = BURST_EDGES * 3;

const endOf = (channel: number): number =>
  EDGE_RING_WORDS - peek32(streamRegisters(CHANNEL_STREAMS[channel]) + DMA_SxNDTR);

function newest(ring: Uint32Array, end: number, count: number): Uint32Array {
  const edges = new Uint32Array(count);
  if (end < count) {
    edges.set(ring.subarray(EDGE_RING_WORDS + end - count));
    edges.set(ring.subarray(0, end), count - end);
  } else edges.set(ring.subarray(end - count, end));
  return edges;
}

export function startTimerBursts(): BurstSource {
  checkChip();
  const channels = settings().channels as number[];
  const memory = pinMemory(RING_BYTES * DIODE_COUNT);
  const rings = channels.map(
    (_, diode) => new Uint32Array(E.toArrayBuffer(memory), diode * RING_BYTES, EDGE_RING_WORDS),
  );
  const stopInput = startTimerInput((diode) => E.getAddressOf(memory, true) + diode * RING_BYTES);
  let timer: ReturnType<typeof setTimeout>;
  let lastEnd = 0;
  let ticks = 0;
  let seconds = 0;
  return {
    hertz: CLOCK_HZ,
    leadingOnly: false,
    capture: (onBurst) => {
      timer = setTimeout(() => {
        // The reference diode is on the first channel.
        const end = endOf(0);
        const lit = end !== lastEnd;
        const burst = lit
          ? channels.map((channel, diode) =>
              newest(rings[diode], channel ? endOf(channel) : end, channel ? OTHER_EDGES : BURST_EDGES),
            )
          : undefined;
        const now = peek32(TIM2_CNT);
        seconds += ((now - ticks) >>> 0) / CLOCK_HZ;
        ticks = now;
        lastEnd = end;
        onBurst(burst);
      }, PAUSE_MILLISECONDS);
    },
    seconds: (time) => (time === undefined ? seconds : seconds - ((ticks - time) >>> 0) / CLOCK_HZ),
    stop: () => {
      clearTimeout(timer);
      stopInput();
      releaseMemory(memory);
    },
  };
}
