// TIM2 latches both edges of four pins, and DMA1 copies each capture to that diode's ring.
import { EDGE_RING_WORDS } from '../../program/layout.js';
import * as R from '../../registers.js';
import { modify, startStream, stopStream } from './dma.js';
import { CHANNEL_STREAMS, pinCode } from './pins.js';

const TIM2_REQUEST = 3 << R.DMA_SxCR_CHSEL_SHIFT;

/** Espruino has no call that chooses a pin's alternate function. */
export function connectToTimer(name: string): void {
  const code = pinCode(name);
  const port = R.GPIOA + (code >> 4) * R.GPIO_PORT_SPACING;
  const nibble = (code & 7) * 4;
  const pair = (code & 15) * 2;
  modify(port + R.GPIO_AFRL + (code & 8) / 2, 15 << nibble, R.GPIO_AF_TIM2 << nibble);
  modify(port + R.GPIO_MODER, 3 << pair, R.GPIO_MODE_ALTERNATE << pair);
}

/** For a running timer. `channels` has each diode's channel, from 0. */
export function startCapture(channels: number[], ringAddress: (diode: number) => number): void {
  channels.forEach((channel, diode) => {
    // Channel 2's stream also hears channel 4's requests, so channel 4's own stream must be served before it.
    const options = TIM2_REQUEST | (channel === 3 ? R.DMA_SxCR_PL_VERY_HIGH : R.DMA_SxCR_PL_HIGH);
    startStream(CHANNEL_STREAMS[channel], options, R.TIM2_CCR1 + channel * 4, ringAddress(diode), EDGE_RING_WORDS);
  });
  // Each factor repeats channel 1's bits for the other channels of that register. CCMR2 and CCER follow CCMR1.
  poke32(R.TIM2_DIER, R.TIM_DIER_CC1DE * 0xf);
  poke32(R.TIM2_CCMR1, [
    (R.TIM_CCMR_CC1S_TI1 | R.TIM_CCMR_IC1F_8) * 0x101,
    (R.TIM_CCMR_CC1S_TI1 | R.TIM_CCMR_IC1F_8) * 0x101,
    (R.TIM_CCER_CC1E | R.TIM_CCER_CC1P | R.TIM_CCER_CC1NP) * 0x1111,
  ]);
}

export function stopCapture(): void {
  CHANNEL_STREAMS.forEach(stopStream);
}
