import { expect, test } from 'vitest';
import { Clock } from '../clock.js';
import { SRAM_BASE } from '../memory-map.js';
import { DMA, DMA_ISR, DMA_Sx, DMA_SxCR, Dma, streamOffset } from './dma.js';

const WORDS = DMA_SxCR.EN | DMA_SxCR.MINC | (2 << DMA_SxCR.PSIZE_Pos) | (3 << DMA_SxCR.CHSEL_Pos);

/** Each read of the peripheral gives the next of 1, 2, 3 and so on. Stream n has three words at word 4n. */
function makeDma() {
  const ram = new Uint32Array(32);
  let reads = 0;
  const clock = new Clock();
  const dma = new Dma({ read: () => ++reads }, Buffer.from(ram.buffer), clock);
  const start = (stream, control, address = SRAM_BASE + 16 * stream) => {
    dma.write(streamOffset(stream) + DMA_Sx.M0AR, address);
    dma.write(streamOffset(stream) + DMA_Sx.NDTR, 3);
    dma.write(streamOffset(stream) + DMA_Sx.CR, control);
    clock.advance(20);
  };
  const request = (name, times = 1) => {
    for (let time = 0; time < times; time++) {
      dma.request(name, true);
      clock.advance(20);
    }
  };
  return { clock, dma, start, request, ring: (stream) => [...ram.subarray(4 * stream, 4 * stream + 4)] };
}

test('a circular stream goes round, and NDTR counts down', () => {
  const { dma, start, request, ring } = makeDma();
  start(5, WORDS | DMA_SxCR.CIRC);
  request('TIM2_CH1', 4);
  expect([ring(5), dma.read(streamOffset(5) + DMA_Sx.NDTR)]).toEqual([[4, 2, 3, 0], 2]);
  expect(dma.read(DMA.HISR)).toBe((DMA_ISR.HTIF | DMA_ISR.TCIF) << 6);
});

test('any other stream stops at its end', () => {
  const { start, request, ring } = makeDma();
  start(5, WORDS);
  request('TIM2_CH1', 5);
  expect(ring(5)).toEqual([1, 2, 3, 0]);
});

test("stream 6 hears channel 4's requests as well as channel 2's", () => {
  const { dma, start, request, ring } = makeDma();
  dma.shared = 'latched';
  for (const stream of [6, 7]) start(stream, WORDS);
  request('TIM2_CH4');
  request('TIM2_CH2');
  expect([ring(6), ring(7)]).toEqual([
    [1, 3, 0, 0],
    [2, 0, 0, 0],
  ]);
});

test.each([
  [0, 0],
  [1, 1],
])('if the first stream takes the request, stream 7 at priority %i gets %i', (priority, expected) => {
  const { start, request, ring } = makeDma();
  start(6, WORDS);
  start(7, WORDS | (priority << DMA_SxCR.PL_Pos));
  request('TIM2_CH4');
  expect(ring(7)[0]).toBe(expected);
});

test.each([
  [3, 0],
  [8, 2],
])(
  "a request of channel 4 that comes %i cycles into stream 6's transfer gives stream 7 the word %i",
  (cycles, word) => {
    const { clock, dma, start, request, ring } = makeDma();
    start(6, WORDS);
    start(7, WORDS | (1 << DMA_SxCR.PL_Pos));
    dma.request('TIM2_CH2', true);
    clock.advance(cycles);
    request('TIM2_CH4');
    expect([ring(6)[0], ring(7)[0]]).toEqual([1, word]);
  },
);

test('a stream keeps its settings while enabled, and restarts only once its flags are cleared', () => {
  const { dma, start, request, ring } = makeDma();
  start(1, WORDS);
  start(1, WORDS, SRAM_BASE);
  request('TIM2_CH3');
  dma.write(streamOffset(1) + DMA_Sx.CR, 0);
  start(1, WORDS, SRAM_BASE);
  request('TIM2_CH3');
  expect([ring(0)[0], ring(1)[0]]).toEqual([0, 1]);
  dma.write(DMA.LIFCR, 0x3d << 6);
  start(1, WORDS, SRAM_BASE);
  expect(ring(0)[0]).toBe(2);
});

test('a target outside RAM is a transfer error', () => {
  const { dma, start, request } = makeDma();
  start(5, WORDS, 0);
  request('TIM2_CH1');
  expect([dma.flags(5), dma.control(5) & DMA_SxCR.EN]).toEqual([DMA_ISR.TEIF, 0]);
});
