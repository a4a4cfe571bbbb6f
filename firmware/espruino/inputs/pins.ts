/** For a name such as B10: 16 times the port, plus the number. */
export const pinCode = (name: string): number => +name.slice(1) + (name.charCodeAt(0) - 65) * 16;

/** The stream of DMA1 that serves each channel of TIM2, on its request 3. */
export const CHANNEL_STREAMS = [5, 6, 1, 7];
/** The stream of DMA1 that serves USART2's receiver, on its request 4. */
export const DECK_STREAM = 5;
export const DECK_TX_PIN = 'A2';
export const DECK_RX_PIN = 'A3';
