import { expect, test, vi } from 'vitest';
import { HERTZ } from '../clock.js';
import { FLASH, FLASH_CR, FLASH_KEYS, Flash } from './flash.js';

test('once unlocked it erases one sector, and stalls the core meanwhile', () => {
  const [memory, stall] = [Buffer.alloc(0x10000), vi.fn()];
  const flash = new Flash(memory, { stall, changed() {} });
  const erase = () => flash.write(FLASH.CR, FLASH_CR.SER | FLASH_CR.STRT | (2 << FLASH_CR.SNB_Pos));
  erase();
  expect(memory.includes(0xff)).toBe(false);
  for (const key of FLASH_KEYS) flash.write(FLASH.KEYR, key);
  erase();
  expect([memory.indexOf(0xff), memory.lastIndexOf(0xff)]).toEqual([0x8000, 0xbfff]);
  expect(stall.mock.calls).toEqual([[HERTZ / 4]]);
});
