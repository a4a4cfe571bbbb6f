import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTemporaryFolder, ROOT, runPackageTool, runProgram } from './workshop.js';

const BUILD_FOLDER = join(ROOT, 'firmware', 'build');
const TOOL_PREFIX = process.env.PHAROS_ARM_PREFIX ?? 'arm-none-eabi-';

const COMPILER_FLAGS = [
  ...['-mcpu=cortex-m4', '-mthumb', '-mfpu=fpv4-sp-d16', '-mfloat-abi=hard', '-Os', '-fpie'],
  // Without fused multiplications the chip gives the same bits as the WebAssembly.
  ...['-ffp-contract=off', '-fsingle-precision-constant', '-fno-math-errno'],
  ...['-fno-tree-loop-distribute-patterns', '-fno-delete-null-pointer-checks', '-Werror=implicit-function-declaration'],
  // Each of these was measured to save flash: about 720 bytes in all.
  ...['-fno-caller-saves', '-fno-move-loop-invariants', '-fno-schedule-insns2', '-fno-if-conversion'],
  ...['--param=uninlined-function-insns=0', '--param=min-crossjump-insns=1', '-fno-tree-ter'],
  ...['-fno-expensive-optimizations', '-fno-reorder-blocks'],
  ...['-nostdlib', '-Wl,--entry=entry'],
];

/** The inner loops, which are compiled for speed. All else is compiled for size. */
const HOT_FUNCTIONS =
  /FactoredCovariance#(addNoise|observe|project|variance|couple)|MotionFilter#fuse$|LineWriter#digits|Crc32#of|PoseFrames#whole/;

export interface MachineCode {
  code: Buffer;
  functions: { name: string; bytes: number }[];
}

function constantsOf(translated: string): string {
  const bytes: string[] = [];
  for (const [, start, name] of translated.matchAll(/LOAD_DATA\(\S+, (\d+)u, (\w+),/g)) {
    const listed = translated.split(`${name}[] = {`)[1].split('}')[0].match(/0x\w+/g) ?? [];
    listed.forEach((byte, at) => {
      bytes[Number(start) + at] = byte;
    });
  }
  const start = Math.max(bytes.findIndex(Boolean), 0);
  // Trailing zeros of the last literal are not in the WebAssembly.
  const values = [...Array.from(bytes.slice(start), (byte) => byte ?? '0'), '0', '0', '0'];
  return `#define CONSTANTS_START ${start}\nstatic const u8 CONSTANTS[] = {${values}};`;
}

/** The memory starts as zeros, so a constructor need not set a field to zero unless it has set it before. */
function withoutZeroing(definition: string): string {
  if (!/^.*constructor\(/.test(definition)) return definition;
  const alreadySet = new Set<string>();
  return definition.replace(
    /^( {2}var_\w+ = (?:0u?|.*);\n) {2}(w2c_core_\w+0x23set0x3A\w+)\(.*;\n/gm,
    (text, value, setter) => {
      const needless = / = 0u?;/.test(value) && !alreadySet.has(setter);
      alreadySet.add(setter);
      return needless ? value : text;
    },
  );
}

/** gcc inlines nothing across a difference in optimisation unless it is told to. */
function withAttributes(prototype: string): string {
  const name = readableName(prototype.split(/[ (]/)[2]);
  if (HOT_FUNCTIONS.test(name)) return `__attribute__((optimize("O2"))) ${prototype}`;
  return /#(get|set):|#__u?[gs]et$/.test(name) ? `__attribute__((always_inline)) inline ${prototype}` : prototype;
}

/** Keeps the module's own functions, and leaves out wasm2c's sandbox, which needs a C library. */
function bareProgram(translated: string): string {
  const prototypes = translated.match(/^static \w+ w2c_core_\w+\(w2c_core\*.*\);$/gm) ?? [];
  const definitions = translated.match(/^\w+ w2c_core_\w+\(w2c_core\* instance[^)]*\) \{$[\s\S]*?^\}$/gm) ?? [];
  const run = /^u32 w2c_core_run\([\s\S]*? = (w2c_core_\w+)\(/m.exec(translated)?.[1];
  return [
    '#include "wasm-rt.h"',
    constantsOf(translated),
    ...prototypes.map(withAttributes),
    ...definitions.filter((definition) => definition.includes('FUNC_PROLOGUE')).map(withoutZeroing),
    `DEFINE_ENTRY(${run})`,
  ].join('\n');
}

/** wasm2c writes other characters than letters and digits in hex, and gcc marks its clones. */
const readableName = (symbol: string): string =>
  symbol
    .replace(/^w2c_core_|\..*/g, '')
    .replace(/0x([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));

/** Thumb code that starts with `int entry(int command, void *memory, int argument)`, which calls the module's `run`. */
export function compileToMachineCode(module: Uint8Array, inline = true): Promise<MachineCode> {
  return inTemporaryFolder(async (folder) => {
    const runArmTool = (name: string, words: string[]) => runProgram(TOOL_PREFIX + name, words, folder);
    writeFileSync(join(folder, 'core.wasm'), module);
    await runPackageTool('wabt/bin/wasm2c', ['core.wasm', '--module-name', 'core', '-o', 'core.c'], folder);
    writeFileSync(join(folder, 'bare.c'), bareProgram(readFileSync(join(folder, 'core.c'), 'utf8')));
    const flags = [...COMPILER_FLAGS, ...(inline ? [] : ['-fno-inline-functions-called-once'])];
    const inputs = ['-I', BUILD_FOLDER, '-T', join(BUILD_FOLDER, 'core.ld'), 'bare.c'];
    await runArmTool('gcc', [...flags, ...inputs, '-o', 'core.elf']);
    await runArmTool('objcopy', ['-O', 'binary', 'core.elf', 'core.bin']);
    const symbols = (await runArmTool('nm', ['--size-sort', '--radix=d', 'core.elf'])).trim().split('\n');
    return {
      code: readFileSync(join(folder, 'core.bin')),
      functions: symbols.map((line) => ({ name: readableName(line.split(' ')[2]), bytes: Number.parseInt(line, 10) })),
    };
  });
}
