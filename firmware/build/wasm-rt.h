// What wasm2c's functions need in order to run bare on the Cortex-M4F.
//
// An address in the WebAssembly is an address on the chip, so a field is one load with no base to add. The price is
// that the core's memory must stay where it is. Nothing is bounds-checked.
#include <stdint.h>

typedef uint8_t u8;
typedef int8_t s8;
typedef uint16_t u16;
typedef int16_t s16;
typedef uint32_t u32;
typedef int32_t s32;
typedef float f32;
// wasm2c casts each address to this type before it adds the offset. As a pointer, gcc folds the two into one load.
typedef char *u64;
// The module has no state outside its memory, so gcc drops the instance that wasm2c passes everywhere.
typedef void w2c_core;

#define FUNC_PROLOGUE
#define FUNC_EPILOGUE
#define UNREACHABLE __builtin_unreachable()
#define INFINITY __builtin_inff()

#define AT(type, address) (*(type *)(address))
#define i32_load_default32(memory, address) AT(u32, address)
#define i32_load8_u_default32(memory, address) AT(u8, address)
#define i32_load8_s_default32(memory, address) AT(s8, address)
#define i32_load16_u_default32(memory, address) AT(u16, address)
#define i32_load16_s_default32(memory, address) AT(s16, address)
#define f32_load_default32(memory, address) AT(f32, address)
#define i32_store_default32(memory, address, value) (AT(u32, address) = (value))
#define i32_store8_default32(memory, address, value) (AT(u8, address) = (value))
#define i32_store16_default32(memory, address, value) (AT(u16, address) = (value))
#define f32_store_default32(memory, address, value) (AT(f32, address) = (value))

// The chip's division gives 0 for a zero divisor, and its conversion saturates as WebAssembly's does.
#define I32_DIV_S(a, b) ((s32)(a) / (s32)(b))
#define I32_REM_S(a, b) ((s32)(a) % (s32)(b))
#define DIV_U(a, b) ((a) / (b))
#define REM_U(a, b) ((a) % (b))
#define I32_TRUNC_SAT_S_F32(x) ((s32)(x))
#define I32_CLZ(x) ((x) ? __builtin_clz(x) : 32)
#define I32_ROTL(x, count) ((x) << ((count) & 31) | (x) >> (-(count) & 31))
// Only a NaN in the first operand comes through. A call takes less flash than the comparison.
static __attribute__((noinline)) f32 FMIN(f32 a, f32 b) { return b < a ? b : a; }
static __attribute__((noinline)) f32 FMAX(f32 a, f32 b) { return b > a ? b : a; }
#define wasm_fabsf __builtin_fabsf
#define wasm_sqrtf __builtin_sqrtf
#define i32_reinterpret_f32(x) (((union { f32 from; u32 to; }){x}).to)
#define f32_reinterpret_i32(x) (((union { u32 from; f32 to; }){x}).to)

// The core's imports.
#define w2c_chip_readRegister(module, address) AT(volatile u32, address)
#define w2c_chip_writeRegister(module, address, value) (AT(volatile u32, address) = (value))
#define w2c_chip_maskInterrupts(module, masked) asm volatile("msr primask, %0" : : "r"(masked) : "memory")
#define w2c_interpreter_call1(module, address, a) ((u32(*)(u32))(address))(a)
#define w2c_interpreter_call2(module, address, a, b) ((u32(*)(u32, u32))(address))(a, b)
#define w2c_interpreter_call6(module, address, ...) ((u32(*)(u32, u32, u32, u32, u32, u32))(address))(__VA_ARGS__)

#include "unpack.h"

// `root` is where in the memory the object lies that `run` works on.
#define DEFINE_ENTRY(run, start_command, root) \
  __attribute__((section(".entry"))) u32 entry(u32 command, u32 memory, u32 argument) { \
    if (command == start_command) unpack(HEAP, (u32 *)memory); \
    return run(0, command, memory + root, argument); \
  }
