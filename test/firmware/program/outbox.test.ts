import { expect, it } from 'vitest';
import { AMPLE_ROOM, CLOCK_HZ } from '../../../firmware/program/layout.js';
import { Outbox } from '../../../firmware/program/outbox.js';
import { WORD_POSE } from '../../../shared/protocol/words.js';

const MILLISECOND = CLOCK_HZ / 1000;

function outboxWith(...lengths) {
  const outbox = new Outbox(2048);
  for (const length of lengths) {
    outbox.lines.begin(WORD_POSE);
    for (let i = 0; i < length - '$P1 pose*12345678\r\n'.length; i++) outbox.lines.put(48);
    outbox.lines.end();
  }
  const sendAt = (milliseconds) => {
    outbox.collect(milliseconds * MILLISECOND);
    return outbox.handOut(AMPLE_ROOM);
  };
  return { outbox, sendAt };
}

it('holds a line back until USB has room for it, though the times come out of order', () => {
  const { sendAt } = outboxWith(119, 119);
  expect([10, 9.9, 11, 12].map(sendAt)).toEqual([119, 0, 0, 119]);
});

it('gives a long line whole, or to a host that can join them in pieces that fit', () => {
  expect([10, 20].map(outboxWith(300).sendAt)).toEqual([300, 0]);
  const { outbox, sendAt } = outboxWith(300);
  outbox.mayCut = true;
  expect([10, 12, 14, 18].map(sendAt)).toEqual([126, 0, 126, 52]);
});
