import { AMPLE_ROOM, TRANSMIT_BYTES } from '../../program/layout.js';
import { USART_CR1_TXEIE, USART1_CR1 } from '../../registers.js';
import { consolePort } from '../console.js';

/** Without USB a Pico's console is Serial1, at 9600 baud. It gets bytes only while it is idle, so that no write waits. */
export function consoleRoom(): number {
  if (E.getConsole() === 'Serial1') return peek32(USART1_CR1) & USART_CR1_TXEIE ? 0 : TRANSMIT_BYTES;
  return consolePort() ? AMPLE_ROOM : 0;
}
