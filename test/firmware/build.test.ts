import { expect, it } from 'vitest';
import { translateToC } from '../../firmware/build/translate.js';
import { compileToWebAssembly } from '../../firmware/build/webassembly.js';
import { useScratch } from '../support/scratch.js';

const scratch = useScratch();

async function translate(construct, run) {
  const source = `
    declare function readRegister(address: i32): i32;
    class Thing { count: i32 = 0; }
    export function construct(): Thing { const thing = new Thing(); ${construct}; return thing; }
    export function run(command: i32, thing: Thing, argument: i32): i32 { return ${run}; }`;
  return translateToC(await compileToWebAssembly({ entry: scratch('core.ts', source), version: 1 }));
}

it('refuses a core that allocates on the chip', async () => {
  await expect(translate('', 'new Thing().count')).rejects.toThrow(/Thing#constructor on the chip/);
});

it('refuses a constructor that touches the chip', async () => {
  await expect(translate('thing.count = readRegister(0)', 'thing.count')).rejects.toThrow(/calls readRegister/);
});
