// From WebAssembly to C that can run bare on the chip.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND_START } from '../program/layout.js';
import { constructHeap } from './heap.js';
import { packHeap } from './pack.js';
import { inTemporaryFolder, runPackageTool } from './workshop.js';

/** The inner loops, which are compiled for speed. All else is compiled for size. */
const HOT_FUNCTIONS =
  /FactoredCovariance#(addNoise|observe|project)|MotionFilter#fuse$|LineWriter#digits|vector\/(copy|clear)$/;
/** What reads or writes one field, or an element of one kind of array. */
const ACCESSOR = /#[gs]et:(\w+)$|(<.*>)#__u?[gs]et$/;
/** AssemblyScript would read a size in bytes, and divide it. */
const ARRAY_LENGTH = /StaticArray<.*>#get:length$/;
const WORD_ACCESS = /([if])32_(?:load|store)_default32\(\S+, \(u64\)\((\w+)\)(?: \+ (\d+)u?)?(?:, (\w+))?\)/g;

interface CFunction {
  symbol: string;
  /** As in AssemblyScript: `path/Class#method`. */
  name: string;
  /** The definition up to its opening brace, and between its braces. */
  head: string;
  body: string;
}

/** wasm2c writes other characters than letters and digits in hex, and gcc marks its clones. */
export const readableName = (symbol: string): string =>
  symbol
    .replace(/^w2c_core_|\..*/g, '')
    .replace(/0x([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));

function functionsOf(module: Uint8Array): Promise<CFunction[]> {
  return inTemporaryFolder(async (folder) => {
    writeFileSync(join(folder, 'core.wasm'), module);
    await runPackageTool('wabt/bin/wasm2c', ['core.wasm', '--module-name', 'core', '-o', 'core.c'], folder);
    const text = readFileSync(join(folder, 'core.c'), 'utf8');
    const definitions = text.matchAll(/^(\w+ (w2c_core_\w+)\(w2c_core\* instance[^)]*\)) \{$([\s\S]*?)^\}$/gm);
    return [...definitions].map(([, head, symbol, body]) => ({ symbol, name: readableName(symbol), head, body }));
  });
}

/** `run`, and then all that it can call. That leaves out the constructors, and wasm2c's sandbox, which needs a C library. */
function reachable(functions: CFunction[]): CFunction[] {
  const bySymbol = new Map(functions.map((each) => [each.symbol, each]));
  const found = new Set(functions.filter(({ name }) => name.endsWith('/run')));
  for (const { name, body } of found) {
    if (name.endsWith('#constructor') || name.endsWith('/__new'))
      throw new Error(`The core can call ${name} on the chip, where nothing may be allocated.`);
    for (const symbol of body.match(/w2c_core_\w+/g) ?? []) found.add(bySymbol.get(symbol) as CFunction);
  }
  return [...found];
}

/** What picks the method of an object's own class. */
const isDispatcher = ({ name }: CFunction): boolean => name.endsWith('@override');
const classIdsIn = ({ body }: CFunction): number[] => (body.match(/\d+(?=u;\s+\w+ = \w+ == )/g) ?? []).map(Number);

/** gcc inlines nothing across a difference in optimisation unless it is told to. */
function prototypeOf({ name, head }: CFunction): string {
  if (HOT_FUNCTIONS.test(name)) return `__attribute__((optimize("O2"))) static ${head};`;
  return `${ACCESSOR.test(name) ? '__attribute__((always_inline)) inline' : ''} static ${head};`;
}

/**
 * Gives each field and each kind of array a type of its own. gcc then knows that a store to one changes no other, and
 * can use the chip's indexed addressing.
 */
function definitionsOf(functions: CFunction[]): string[] {
  const types = new Map<string, string>();
  const typeOf = (key: string, members: string): string => {
    if (!types.has(key)) types.set(key, `struct type${types.size} { ${members}; };`);
    return (types.get(key) as string).split(' {')[0];
  };
  const typedBody = ({ name, body }: CFunction): string => {
    if (ARRAY_LENGTH.test(name)) return `return ((${typeOf('length', 'u32 value')} *)var_this)[-1].value;`;
    const [, field, array] = ACCESSOR.exec(name) ?? [];
    if (!field && !array) return body;
    return body.replace(WORD_ACCESS, (_, kind, address, offset = '0', value?: string) => {
      const type = kind === 'f' ? 'f32' : 'u32';
      const before = `struct { u16 halves[2]; } before[${offset / 4}]`;
      const place = array
        ? `((${typeOf(array, `${type} at[1 << 16]`)} *)var_this)->at[var_index]`
        : `((${typeOf(`${field} ${type} ${offset}`, `${before}; ${type} value`)} *)${address})->value`;
      return value ? `${place} = ${value}` : place;
    });
  };
  // AssemblyScript has the class id two words before an object, and our heap has it one word before.
  const bodyOf = (each: CFunction): string =>
    isDispatcher(each) ? each.body.replace('= 8u;', '= 4u;') : typedBody(each);
  const definitions = functions.map((each) => `${each.head} {${bodyOf(each)}}`);
  return [...types.values(), ...definitions];
}

/** A C file that defines `entry`, and the bytes of memory that it needs. */
export async function translateToC(module: Uint8Array): Promise<{ source: string; memoryBytes: number }> {
  const functions = reachable(await functionsOf(module));
  const heap = await constructHeap(module, new Set(functions.filter(isDispatcher).flatMap(classIdsIn)));
  const lines = [
    '#include "wasm-rt.h"',
    ...functions.map(prototypeOf),
    ...definitionsOf(functions),
    `static const u8 HEAP[] = {${packHeap(heap).join()}};`,
    `DEFINE_ENTRY(${functions[0].symbol}, ${COMMAND_START}, ${heap.root})`,
  ];
  return { source: lines.join('\n'), memoryBytes: heap.words.byteLength };
}
