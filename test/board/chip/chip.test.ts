import { describe, expect, onTestFinished, test } from 'vitest';
import { Chip } from './chip.js';
import { HERTZ } from './clock.js';
import { lacksEmulator, REGISTER } from './core.js';
import { BASE, FLASH_BASE, SRAM_BASE } from './memory-map.js';
import { SYSTICK_EXCEPTION } from './system/nvic.js';
import { SYST, SYST_CSR } from './system/systick.js';

const [PROGRAM, HANDLER] = [0x100, 0x200];
const thumb = (...halfWords) => Buffer.from(Uint16Array.from(halfWords).buffer);

function chipWith(program, options) {
  const chip = new Chip(options);
  onTestFinished(() => chip.core.close());
  chip.core.flash.set(program, PROGRAM);
  return chip;
}

describe.skipIf(lacksEmulator())('the core', () => {
  // subs r0, #1; bne .-2; mov.w r0, #7; bx lr
  const countDown = thumb(0x3801, 0xd1fd, 0xf04f, 0x0007, 0x4770);

  test('counts instructions of both widths, and charges their cycles to the clock', () => {
    const chip = chipWith(countDown);
    expect(chip.call(FLASH_BASE + PROGRAM, 1000)).toBe(7);
    // Each of 999 taken branches adds a cycle, and the one line of flash two wait states.
    expect([chip.core.instructions, chip.core.native, chip.clock.now]).toEqual([2002, 3003, 3003]);
  });

  test.each([
    ['a load', [0x9800], 2],
    ['three loads in a row', [0x9800, 0x9800, 0x9800], 4],
    ['a push and a pop of three registers', [0xb407, 0xbc07], 8],
    ['a float division', [0xee80, 0x0a00], 14],
    ['a fused multiplication', [0xeea0, 0x0a00], 3],
  ])('charges for %s', (_, code, cycles) => {
    const chip = chipWith(thumb(...code, 0x4770));
    chip.core.set(REGISTER.SP, SRAM_BASE + 0x100);
    chip.call(PROGRAM);
    // The return takes one more, and flash two.
    expect(chip.core.cycles - 3).toBe(cycles);
  });

  test.each([
    [64, 0],
    [65, 130],
  ])('runs a loop of %i lines of flash with %i wait states a pass', (lines, waits) => {
    // nop, to fill the lines; subs r0, #1; bne.w to the start; bx lr
    const nops = lines * 8 - 4;
    const loop = thumb(...Array(nops).fill(0x46c0), 0x3801, 0xf47f, 0xa800 | (-(nops + 3) & 0x7ff), 0x4770);
    const cyclesOf = (passes) => {
      const chip = chipWith(loop);
      chip.call(PROGRAM, passes);
      return chip.core.cycles;
    };
    expect(cyclesOf(3) - cyclesOf(2)).toBe(nops + 3 + waits);
  });

  test('reports a store to nowhere, and code that never returns', () => {
    // str r0, [r0]; bx lr; b .
    const chip = chipWith(thumb(0x6000, 0x4770, 0xe7fe));
    expect(() => chip.call(PROGRAM, 0x30000000)).toThrow('faulted');
    expect(() => chip.call(PROGRAM + 4)).toThrow('did not return');
  });

  test('sleeps at WFI, wakes for an interrupt, and keeps its registers across the handler', () => {
    // movs r0, #1; lsls r0, #29; movs r1, #0; loop: wfi; adds r1, #1; str r1, [r0]; b loop
    const chip = chipWith(thumb(0x2001, 0x0740, 0x2100, 0xbf30, 0x3101, 0x6001, 0xe7fb), { ideal: true });
    // movs r0, #0; movs r1, #0; bx lr
    chip.core.flash.set(thumb(0x2000, 0x2100, 0x4770), HANDLER);
    chip.core.flash.writeUInt32LE(SRAM_BASE + 0x1000, 0);
    chip.core.flash.writeUInt32LE(PROGRAM | 1, 4);
    chip.core.flash.writeUInt32LE(HANDLER | 1, 4 * SYSTICK_EXCEPTION);
    chip.bus.write(BASE.SysTick + SYST.RVR, HERTZ / 100 - 1);
    chip.bus.write(BASE.SysTick + SYST.CSR, SYST_CSR.ENABLE | SYST_CSR.TICKINT | SYST_CSR.CLKSOURCE);
    chip.boot(0);
    chip.run(1.005);
    expect([chip.core.sram.readUInt32LE(0), chip.core.cycles, chip.inHandlers]).toEqual([100, 704, 300]);
  });
});
