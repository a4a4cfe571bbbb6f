// The allocator, which the build puts in place of AssemblyScript's. It runs only while the core is built.

/** In firmware/build/heap.ts. An array of words has the id 0, and one of bytes 1. */
declare function allocate(size: usize, id: u32): usize;

export function __new(size: usize, id: u32): usize {
  return allocate(size, id);
}
