// The allocator, which the build puts in place of AssemblyScript's. Nothing is ever freed.

/** The next `size` bytes of the core's memory, which starts as zeros. */
declare function allocate(size: usize): usize;

/** An object follows its class id and its size. */
export function __new(size: usize, id: u32): usize {
  const header: usize = allocate((size + 8 + 3) & ~3);
  store<u32>(header, id);
  store<usize>(header, size, 4);
  return header + 8;
}
