// The Cortex-M4F and its memories: Unicorn, through core.c.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import koffi from 'koffi';
import { lacks } from '../../support/needs.js';
import { FLASH_SIZE, REGISTER_REGIONS, SRAM_SIZE } from './memory-map.js';

/** Unicorn's numbers for the registers. */
export const REGISTER = { LR: 10, PC: 11, SP: 12, R0: 66, PRIMASK: 123 };
export const OUTCOME = { SLICE_ENDED: 0, RETURNED: 1, ASLEEP: 2 };
/** A function that is given this in LR ends its slice by returning. */
export const RETURN_ADDRESS = 0x1fff0000;

const [CYCLES, STOP_AT, NATIVE, INSTRUCTIONS, IS_IDEAL] = [0, 1, 2, 3, 4];
const COUNTER_BYTES = 40;

const ReadCallback = koffi.pointer(koffi.proto('uint64_t', ['uintptr_t', 'uint64_t', 'uint32_t', 'uintptr_t']));
const WriteCallback = koffi.pointer(
  koffi.proto('void', ['uintptr_t', 'uint64_t', 'uint32_t', 'uint64_t', 'uintptr_t']),
);

function bind(library) {
  return {
    open: library.func('void *core_open()'),
    close: library.func('void core_close(void *)'),
    mapRegisters: library.func('void core_map_registers(void *, uintptr_t, uint32_t, void *, void *)'),
    get: library.func('uint32_t core_get(void *, int)'),
    set: library.func('void core_set(void *, int, uint32_t)'),
    save: library.func('void core_save(void *, int)'),
    restore: library.func('void core_restore(void *, int)'),
    run: library.func('int core_run(void *)'),
    forgetFlash: library.func('void core_forget_flash(void *)'),
    describeError: library.func('const char *uc_strerror(int)'),
  };
}

/** Compiles and loads core.c. Gives its functions, or what the compiler said. */
function build() {
  const folder = mkdtempSync(join(tmpdir(), 'pharos-core-'));
  const [source, output] = [fileURLToPath(new URL('core.c', import.meta.url)), join(folder, 'core.so')];
  const unicorn = process.env.PHAROS_UNICORN ?? '-l:libunicorn.so.2';
  const { status, stderr, error } = spawnSync('cc', ['-O2', '-shared', '-fPIC', source, unicorn, '-o', output]);
  const built = status === 0 ? { api: bind(koffi.load(output)) } : { failure: error?.message ?? `${stderr}`.trim() };
  rmSync(folder, { recursive: true });
  return built;
}

const { api, failure } = build();

export const lacksEmulator = () =>
  lacks(api, `cc and libunicorn2, or the library's path in PHAROS_UNICORN (${failure})`);

export class Core {
  /** `read(address, size)` and `write(address, size, value)` serve every region of registers. */
  constructor(read, write, ideal) {
    this.handle = api.open();
    const shared = koffi.view(this.handle, COUNTER_BYTES + FLASH_SIZE + SRAM_SIZE + 4 * FLASH_SIZE);
    this.counters = new Float64Array(shared, 0, COUNTER_BYTES / 8);
    this.counters[IS_IDEAL] = Number(ideal);
    this.flash = Buffer.from(shared, COUNTER_BYTES, FLASH_SIZE);
    this.sram = Buffer.from(shared, COUNTER_BYTES + FLASH_SIZE, SRAM_SIZE);
    /** The cycles spent in the block that starts at each half-word of flash. */
    this.spent = new Float64Array(shared, COUNTER_BYTES + FLASH_SIZE + SRAM_SIZE);
    this.callbacks = [
      koffi.register((_, offset, size, base) => read(base + offset, size), ReadCallback),
      koffi.register((_, offset, size, value, base) => write(base + offset, size, value), WriteCallback),
    ];
    for (const [base, size] of REGISTER_REGIONS) api.mapRegisters(this.handle, base, size, ...this.callbacks);
  }

  get cycles() {
    return this.counters[CYCLES];
  }

  get instructions() {
    return this.counters[INSTRUCTIONS];
  }

  /** Cycles spent outside the interpreter: in RAM, or in the flash below it. */
  get native() {
    return this.counters[NATIVE];
  }

  /** Ends the slice at the first block that starts after so many more cycles. */
  stopAfter(cycles) {
    this.counters[STOP_AT] = this.counters[CYCLES] + cycles;
  }

  run() {
    const outcome = api.run(this.handle);
    if (outcome >= 0) return outcome;
    throw new Error(`The chip faulted near 0x${this.get(REGISTER.PC).toString(16)}: ${api.describeError(-outcome)}`);
  }

  get(register) {
    return api.get(this.handle, register);
  }

  set(register, value) {
    api.set(this.handle, register, value >>> 0);
  }

  save(depth) {
    api.save(this.handle, depth);
  }

  restore(depth) {
    api.restore(this.handle, depth);
  }

  forgetFlash() {
    api.forgetFlash(this.handle);
  }

  close() {
    api.close(this.handle);
    for (const callback of this.callbacks) koffi.unregister(callback);
    // These look at freed memory now.
    this.handle = this.counters = this.flash = this.sram = this.spent = undefined;
  }
}
