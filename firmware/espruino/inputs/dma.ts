import * as R from '../../registers.js';

export const streamRegisters = (stream: number): number => R.DMA1_S0CR + stream * R.DMA_STREAM_SPACING;

export function modify(address: number, clear: number, set: number): void {
  poke32(address, (peek32(address) & ~clear) | set);
}

export function stopStream(stream: number): void {
  const control = streamRegisters(stream);
  poke32(control, 0);
  // EN reads 0 only once the transfer under way has ended.
  while (peek32(control) & R.DMA_SxCR_EN);
}

/** Has the stream copy the word at `source` to a ring, at each request. `options` has its request and priority. */
export function startStream(stream: number, options: number, source: number, ring: number, words: number): void {
  const control = streamRegisters(stream);
  modify(R.RCC_AHB1ENR, 0, R.RCC_AHB1ENR_DMA1EN);
  stopStream(stream);
  // Streams 4 to 7 have their flags in the next register, and each register has them at bits 0, 6, 16 and 22.
  poke32(R.DMA1_LIFCR + (stream & 4), R.DMA_IFCR_STREAM0 << ((stream & 1) * 6 + (stream & 2) * 8));
  // PAR and M0AR follow NDTR.
  poke32(control + R.DMA_SxNDTR, [words, source, ring]);
  poke32(control, options | (R.DMA_SxCR_PSIZE_WORD | R.DMA_SxCR_MSIZE_WORD | R.DMA_SxCR_MINC | R.DMA_SxCR_CIRC));
  modify(control, 0, R.DMA_SxCR_EN);
}
