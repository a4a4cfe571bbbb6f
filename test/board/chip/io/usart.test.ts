import { expect, test } from 'vitest';
import { Clock } from '../clock.js';
import { USART, USART_CR1, USART_CR3, USART_SR, Usart } from './usart.js';

/** One USART that sends to another. */
function pair(sendingRate, receivingRate) {
  const [clock, lines] = [new Clock(), {}];
  const [sender, receiver] = [sendingRate, receivingRate].map((rate) => {
    const usart = new Usart(clock, {
      divider: () => 2,
      interrupt: (interrupt) => rate === receivingRate && Object.assign(lines, { interrupt }),
      requestDma: (dma) => rate === receivingRate && Object.assign(lines, { dma }),
    });
    usart.write(USART.BRR, rate);
    usart.write(USART.CR1, USART_CR1.UE | USART_CR1.TE | USART_CR1.RE | USART_CR1.RXNEIE);
    return usart;
  });
  sender.tx.join(receiver.rx);
  const send = (byte) => {
    sender.write(USART.DR, byte);
    clock.advance(60 * sendingRate);
  };
  return { clock, sender, receiver, lines, send };
}

test('a byte takes ten bits, and survives a rate that is 2 % off', () => {
  const { clock, sender, receiver, lines } = pair(100, 102);
  receiver.write(USART.CR3, USART_CR3.DMAR);
  sender.write(USART.DR, 0xa6);
  clock.advance(1999);
  expect(sender.read(USART.SR)).toBe(USART_SR.TXE);
  clock.advance(1);
  expect(sender.read(USART.SR)).toBe(USART_SR.TXE | USART_SR.TC);
  expect(lines).toEqual({ interrupt: true, dma: true });
  expect(receiver.read(USART.DR)).toBe(0xa6);
  expect(lines).toEqual({ interrupt: false, dma: false });
});

test('the wrong rate garbles it', () => {
  const { receiver, send } = pair(100, 200);
  send(0xa6);
  expect(receiver.read(USART.DR)).not.toBe(0xa6);
});

test('an overrun keeps the first byte', () => {
  const { receiver, send } = pair(100, 101);
  send(1);
  send(2);
  expect([receiver.read(USART.SR) & USART_SR.ORE, receiver.read(USART.DR)]).toEqual([USART_SR.ORE, 1]);
  expect(receiver.read(USART.SR) & USART_SR.ORE).toBe(0);
});

test('a break arrives as a framing error', () => {
  const { clock, sender, receiver } = pair(100, 101);
  sender.write(USART.CR1, sender.read(USART.CR1) | USART_CR1.SBK);
  clock.advance(3000);
  expect([receiver.read(USART.SR) & USART_SR.FE, sender.read(USART.CR1) & USART_CR1.SBK]).toEqual([USART_SR.FE, 0]);
});
