import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readableName } from './translate.js';
import { inTemporaryFolder, ROOT, runProgram } from './workshop.js';

const BUILD_FOLDER = join(ROOT, 'firmware', 'build');
const TOOL_PREFIX = process.env.PHAROS_ARM_PREFIX ?? 'arm-none-eabi-';

const COMPILER_FLAGS = [
  ...['-mcpu=cortex-m4', '-mthumb', '-mfpu=fpv4-sp-d16', '-mfloat-abi=hard', '-Os', '-fpie'],
  // Without fused multiplications the chip gives the same bits as the WebAssembly.
  ...['-ffp-contract=off', '-fsingle-precision-constant', '-fno-math-errno'],
  ...['-fno-tree-loop-distribute-patterns', '-fno-delete-null-pointer-checks', '-Werror=implicit-function-declaration'],
  // Each of these was measured to save flash: about 1,000 bytes in all.
  ...['-fno-caller-saves', '-fno-move-loop-invariants', '-fno-schedule-insns2', '-fno-if-conversion'],
  ...['--param=uninlined-function-insns=0', '--param=min-crossjump-insns=1', '-fno-inline-functions'],
  ...['-fno-expensive-optimizations', '-fno-reorder-blocks', '-fno-tree-vrp', '-fno-tree-pta'],
  ...['-fno-tree-tail-merge', '-fno-tree-loop-ivcanon'],
  ...['-nostdlib', '-Wl,--entry=entry'],
];

export interface MachineCode {
  code: Buffer;
  functions: { name: string; bytes: number }[];
}

/** Thumb code that starts with `int entry(int command, void *memory, int argument)`. */
export function compileToMachineCode(source: string, inline = true): Promise<MachineCode> {
  return inTemporaryFolder(async (folder) => {
    const runArmTool = (name: string, words: string[]) => runProgram(TOOL_PREFIX + name, words, folder);
    writeFileSync(join(folder, 'bare.c'), source);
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
