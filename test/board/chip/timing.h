// An estimate of the cycles that Thumb code takes on the STM32F401. The instruction timings are the lower ends of
// those in Arm's Cortex-M4 Technical Reference Manual, and the flash cache is the ART accelerator of RM0368.
#include <stdint.h>

enum { FLASH_WAIT_STATES = 2, LINE_SHIFT = 4, FLASH_LINES = 0x80000 >> LINE_SHIFT, CODE_LINES = 64, LITERAL_LINES = 8 };
enum { LOAD = 1, REGISTER_LIST = 2, FLOAT_LIST = 4, JUMPS_INDIRECTLY = 8 };

/** An instruction is its first half-word, followed by its second or by zeros. */
typedef struct {
  uint32_t mask, pattern;
  uint8_t cycles, traits;
  /** With REGISTER_LIST: the bits that name registers, each of which costs a cycle. */
  uint32_t list;
} Timing;

// The first row that fits counts. All else takes one cycle, a single store too.
static const Timing TIMINGS[] = {
    {0xf8000000, 0x48000000, 1, LOAD},                                          // LDR from a literal
    {0xf8000000, 0x58000000, 1, LOAD},                                          // LDR, LDRH, LDRB, LDRSH by register
    {0xfe000000, 0x56000000, 1, LOAD},                                          // LDRSB
    {0xe8000000, 0x68000000, 1, LOAD},                                          // LDR, LDRB
    {0xe8000000, 0x88000000, 1, LOAD},                                          // LDRH, LDR from the stack
    {0xff000000, 0xbd000000, 1, REGISTER_LIST | JUMPS_INDIRECTLY, 0x01ff0000},  // POP with PC
    {0xf6000000, 0xb4000000, 1, REGISTER_LIST, 0x01ff0000},                     // PUSH, POP
    {0xf0000000, 0xc0000000, 1, REGISTER_LIST, 0x00ff0000},                     // STM, LDM
    {0xff000000, 0x47000000, 1, JUMPS_INDIRECTLY},                              // BX, BLX
    {0xfe408000, 0xe8008000, 1, REGISTER_LIST | JUMPS_INDIRECTLY, 0xffff},      // LDM.W with PC
    {0xfe400000, 0xe8000000, 1, REGISTER_LIST, 0xffff},                         // STM.W, LDM.W
    {0xfe400000, 0xe8400000, 3},                                                // STRD, LDRD, TBB, TBH
    {0xfe10f000, 0xf810f000, 1, LOAD | JUMPS_INDIRECTLY},                       // LDR.W to PC
    {0xfe100000, 0xf8100000, 1, LOAD},                                          // LDR.W and its kin
    {0xffd00000, 0xfb900000, 7},                                                // SDIV, UDIV: the middle of 2 to 12
    {0xff300000, 0xed100000, 1, LOAD},                                          // VLDR
    {0xff300000, 0xed000000, 1},                                                // VSTR
    {0xffe00000, 0xec400000, 2},                                                // VMOV of two registers
    {0xfe000000, 0xec000000, 1, FLOAT_LIST},                                    // VSTM, VLDM, VPUSH, VPOP
    {0xffb00010, 0xee800000, 14},                                               // VDIV
    {0xffbf00d0, 0xeeb100c0, 14},                                               // VSQRT
    {0xffa00010, 0xee000000, 3},                                                // VMLA, VMLS, VNMLA, VNMLS
    {0xffb00010, 0xeea00000, 3},                                                // VFMA, VFMS
    {0xffb00010, 0xee900000, 3},                                                // VFNMA, VFNMS
    {0, 0, 1},
};

/** A run of instructions that ends at a branch. */
typedef struct {
  uint16_t size, instructions, cycles;
  /** The line of flash with the last literal that it loads, or 0. */
  uint16_t literal_line;
  /** What refilling the pipeline costs when its branch is taken, and how much of an IT block is left at its end. */
  uint8_t refill_cycles, if_then_left;
} Block;

static uint32_t literal_address(uint32_t instruction, uint32_t address) {
  uint32_t base = (address + 4) & ~3;
  if (instruction >> 27 == 0x09) return base + 4 * (instruction >> 16 & 0xff);
  if ((instruction & 0xff7f0000) != 0xed1f0000) return 0;
  return instruction & 1 << 23 ? base + 4 * (instruction & 0xff) : base - 4 * (instruction & 0xff);
}

static Block measure(const uint8_t *memory, uint32_t start, uint32_t size) {
  Block block = {.size = size};
  int follows_load = 0;
  for (uint32_t at = start; at < start + size; block.instructions++) {
    const uint16_t *halves = (const uint16_t *)(memory + at);
    int is_wide = halves[0] >> 11 >= 0x1d;
    uint32_t instruction = (uint32_t)halves[0] << 16 | (is_wide ? halves[1] : 0);
    const Timing *timing = TIMINGS;
    while ((instruction & timing->mask) != timing->pattern) timing++;
    block.cycles += timing->cycles + __builtin_popcount(instruction & timing->list);
    if (timing->traits & FLOAT_LIST) block.cycles += instruction & 0xff;
    // Loads in a row overlap, so only the first waits for its data.
    if (timing->traits & LOAD && !follows_load) block.cycles++;
    follows_load = timing->traits & LOAD;
    block.refill_cycles = timing->traits & JUMPS_INDIRECTLY ? 2 : 1;
    if (literal_address(instruction, at)) block.literal_line = literal_address(instruction, at) >> LINE_SHIFT;
    if (block.if_then_left) block.if_then_left--;
    if (halves[0] >> 8 == 0xbf && halves[0] & 15) block.if_then_left = 4 - __builtin_ctz(halves[0]);
    at += is_wide ? 4 : 2;
  }
  return block;
}

/** The lines in a cache, as a ring in the order of their use. Entry FLASH_LINES joins the newest to the oldest. */
typedef struct {
  uint16_t older[FLASH_LINES + 1], newer[FLASH_LINES + 1];
  uint8_t holds[FLASH_LINES];
  int free_lines;
} Cache;

static void open_cache(Cache *cache, int lines) {
  cache->older[FLASH_LINES] = cache->newer[FLASH_LINES] = FLASH_LINES;
  cache->free_lines = lines;
}

static inline void evict(Cache *cache, uint32_t line) {
  cache->newer[cache->older[line]] = cache->newer[line];
  cache->older[cache->newer[line]] = cache->older[line];
  cache->holds[line] = 0;
}

/** Gives the wait states. Espruino leaves the prefetch off, so each line that is not in the cache costs them all. */
static inline int read_line(Cache *cache, uint32_t line) {
  uint32_t newest = cache->older[FLASH_LINES];
  if (line == newest) return 0;
  int hit = cache->holds[line];
  if (hit) evict(cache, line);
  else if (cache->free_lines) cache->free_lines--;
  else evict(cache, cache->newer[FLASH_LINES]);
  cache->older[line] = newest;
  cache->newer[line] = FLASH_LINES;
  cache->newer[newest] = cache->older[FLASH_LINES] = line;
  cache->holds[line] = 1;
  return hit ? 0 : FLASH_WAIT_STATES;
}
