// Runs a core's constructors at build time. The objects that they make take less flash than their code would.

/** Behind the module's own constants. */
const START = 1 << 16;
const PAGES = 2;
/** The ids that firmware/native/numeric.ts gives to arrays. */
const [WORDS, BYTES] = [0, 1];

/** An array follows a word with its length. Any other object follows one that may hold its class id. */
export interface Heap {
  /** An address is in bytes from the first of these. */
  words: Int32Array;
  /** By word: whether it is an address. */
  isAddress: boolean[];
  /** The address of what the entry's `construct` returned. */
  root: number;
}

function construct(compiled: WebAssembly.Module, askedIds: Set<number>, start: number): Omit<Heap, 'isAddress'> {
  const wordArrays: number[] = [];
  let used = 0;
  const allocate = (size: number, id: number): number => {
    const header = used;
    if (id === WORDS) wordArrays.push(header);
    if (id === WORDS || id === BYTES) words[header] = size;
    else if (askedIds.has(id)) words[header] = id;
    used += 1 + Math.ceil(size / 4);
    return start + 4 * (header + 1);
  };
  const imports: Record<string, WebAssembly.ModuleImports> = { runtime: { allocate } };
  for (const { module, name } of WebAssembly.Module.imports(compiled)) {
    const refuse = (): never => {
      throw new Error(`A constructor calls ${name}, but constructors run at build time, where there is no chip.`);
    };
    imports[module] = { [name]: refuse, ...imports[module] };
  }
  const { exports } = new WebAssembly.Instance(compiled, imports);
  const memory = exports.memory as WebAssembly.Memory;
  memory.grow(PAGES);
  const words = new Int32Array(memory.buffer, start);
  const root = (exports.construct as () => number)() - start;
  // The constructors have read these as sizes in bytes.
  for (const header of wordArrays) words[header] /= 4;
  return { words: words.slice(0, used), root };
}

/** `askedIds` are the class ids that the code looks for. The addresses are the words that move when the memory does. */
export async function constructHeap(module: Uint8Array, askedIds: Set<number>): Promise<Heap> {
  const compiled = await WebAssembly.compile(module as BufferSource);
  const [{ words, root }, moved] = [START, START + 4].map((start) => construct(compiled, askedIds, start));
  const isAddress = Array.from(words, (word, at) => word !== moved.words[at]);
  return { words: words.map((word, at) => (isAddress[at] ? word - START : word)), isAddress, root };
}
