// The part of the emulator that runs once a block, which is too often for JavaScript: it counts cycles and
// ends slices. It declares the little that it uses of Unicorn 2, so that the library is enough, without its headers.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "timing.h"

int uc_open(int arch, int mode, void **uc);
int uc_close(void *uc);
int uc_ctl(void *uc, unsigned control, ...);
int uc_mem_map_ptr(void *uc, uint64_t address, size_t size, uint32_t permissions, void *memory);
int uc_mmio_map(void *uc, uint64_t address, size_t size, void *read, void *read_data, void *write, void *write_data);
int uc_hook_add(void *uc, size_t *hook, int type, void *callback, void *data, uint64_t begin, uint64_t end, ...);
int uc_emu_start(void *uc, uint64_t begin, uint64_t until, uint64_t timeout, size_t count);
int uc_emu_stop(void *uc);
int uc_reg_read(void *uc, int name, void *value);
int uc_reg_write(void *uc, int name, const void *value);
int uc_context_alloc(void *uc, void **context);
int uc_context_free(void *context);
int uc_context_save(void *uc, void *context);
int uc_context_restore(void *uc, void *context);

enum { UC_ARCH_ARM = 1, UC_MODE_THUMB = 16, UC_MODE_MCLASS = 32, UC_CPU_ARM_CORTEX_M4 = 9, UC_ARM_REG_PC = 11 };
enum { UC_PROT_READ_EXEC = 5, UC_PROT_ALL = 7, UC_HOOK_BLOCK = 8 };
enum { UC_CTL_WRITE_CPU_MODEL = 0x44000007, UC_CTL_WRITE_TB_REMOVE_CACHE = 0x48000009 };

enum { FLASH_BASE = 0x08000000, FLASH_SIZE = 0x80000, SRAM_BASE = 0x20000000, SRAM_SIZE = 0x18000 };
enum { INTERPRETER_OFFSET = 0x10000, RETURN_ADDRESS = 0x1fff0000, PAGE_SIZE = 0x1000, PRIORITY_LEVELS = 16 };
enum { SLICE_ENDED, RETURNED, ASLEEP };

typedef struct {
  // core.ts sees everything down to `spent` as typed arrays.
  double cycles, stop_at, native, instructions, is_ideal;
  uint8_t flash[FLASH_SIZE], sram[SRAM_SIZE];
  double spent[FLASH_SIZE / 2];

  Block blocks[FLASH_SIZE / 2];
  Cache code_cache, literal_cache;
  uint32_t next_address, refill_cycles;
  uint8_t return_page[PAGE_SIZE];
  void *uc, *contexts[PRIORITY_LEVELS];
  int outcome, if_then_left;
} Core;

// Unicorn 2.0 builds and frees a tree of page locks on every store, though it has one thread and takes no lock.
// These two take the place of its own, and halve the time of a run (measured).
void *page_collection_lock_arm(void) { return NULL; }
void page_collection_unlock_arm(void) {}

static int wait_states(Core *core, uint32_t offset, Block block) {
  int cycles = block.literal_line ? read_line(&core->literal_cache, block.literal_line % FLASH_LINES) : 0;
  uint32_t last = (offset + block.size - 1) >> LINE_SHIFT;
  for (uint32_t line = offset >> LINE_SHIFT; line <= last; line++) cycles += read_line(&core->code_cache, line);
  return cycles;
}

// Unicorn loses the condition of an IT block that it is stopped in, so a slice never ends inside one.
static void on_block(void *uc, uint64_t address, uint32_t size, Core *core) {
  if (address == RETURN_ADDRESS || (core->cycles >= core->stop_at && core->if_then_left <= 0)) {
    core->outcome = address == RETURN_ADDRESS ? RETURNED : SLICE_ENDED;
    uc_emu_stop(uc);
    return;
  }
  int in_flash = address < SRAM_BASE;
  uint32_t offset = address % FLASH_SIZE;
  if (in_flash && core->blocks[offset / 2].size != size) core->blocks[offset / 2] = measure(core->flash, offset, size);
  Block block = in_flash ? core->blocks[offset / 2] : measure(core->sram, offset, size);
  int cycles = block.cycles + (address == core->next_address ? 0 : core->refill_cycles);
  if (core->is_ideal) cycles = block.instructions;
  else if (in_flash) cycles += wait_states(core, offset, block);
  core->next_address = address + size;
  core->refill_cycles = block.refill_cycles;
  if (in_flash) core->spent[offset / 2] += cycles;
  if (!in_flash || offset < INTERPRETER_OFFSET) core->native += cycles;
  core->cycles += cycles;
  core->instructions += block.instructions;
  core->if_then_left = core->if_then_left > block.instructions ? core->if_then_left - block.instructions : block.if_then_left;
}

Core *core_open(void) {
  Core *core = calloc(1, sizeof(Core));
  size_t hook;
  memcpy(core->return_page, "\xfe\xe7", 2);  // b .
  open_cache(&core->code_cache, CODE_LINES);
  open_cache(&core->literal_cache, LITERAL_LINES);
  uc_open(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS, &core->uc);
  uc_ctl(core->uc, UC_CTL_WRITE_CPU_MODEL, UC_CPU_ARM_CORTEX_M4);
  uc_mem_map_ptr(core->uc, 0, FLASH_SIZE, UC_PROT_READ_EXEC, core->flash);
  uc_mem_map_ptr(core->uc, FLASH_BASE, FLASH_SIZE, UC_PROT_ALL, core->flash);
  uc_mem_map_ptr(core->uc, SRAM_BASE, SRAM_SIZE, UC_PROT_ALL, core->sram);
  uc_mem_map_ptr(core->uc, RETURN_ADDRESS, PAGE_SIZE, UC_PROT_READ_EXEC, core->return_page);
  uc_hook_add(core->uc, &hook, UC_HOOK_BLOCK, on_block, core, 1, 0);
  for (int depth = 0; depth < PRIORITY_LEVELS; depth++) uc_context_alloc(core->uc, &core->contexts[depth]);
  return core;
}

void core_close(Core *core) {
  for (int depth = 0; depth < PRIORITY_LEVELS; depth++) uc_context_free(core->contexts[depth]);
  uc_close(core->uc);
  free(core);
}

// The callbacks get `base` as their last argument.
void core_map_registers(Core *core, uintptr_t base, uint32_t size, void *read, void *write) {
  uc_mmio_map(core->uc, base, size, read, (void *)base, write, (void *)base);
}

uint32_t core_get(Core *core, int name) {
  uint32_t value;
  uc_reg_read(core->uc, name, &value);
  return value;
}

void core_set(Core *core, int name, uint32_t value) { uc_reg_write(core->uc, name, &value); }
void core_save(Core *core, int depth) { uc_context_save(core->uc, core->contexts[depth]); }
void core_restore(Core *core, int depth) { uc_context_restore(core->uc, core->contexts[depth]); }

// Gives the outcome, or minus Unicorn's error. Only WFI makes Unicorn return of its own accord.
int core_run(Core *core) {
  core->outcome = ASLEEP;
  int error = uc_emu_start(core->uc, core_get(core, UC_ARM_REG_PC) | 1, RETURN_ADDRESS + PAGE_SIZE / 2, 0, 0);
  return error ? -error : core->outcome;
}

// Flash is mapped twice, and Unicorn does not know that a write to one changes the code in the other.
// Only the part below the interpreter is ever written.
void core_forget_flash(Core *core) {
  memset(core->blocks, 0, INTERPRETER_OFFSET / 2 * sizeof(Block));
  for (uint64_t start = 0; start <= FLASH_BASE; start += FLASH_BASE)
    uc_ctl(core->uc, UC_CTL_WRITE_TB_REMOVE_CACHE, start, start + INTERPRETER_OFFSET);
}
