// Defragmentation moves any variable that is not locked, and JavaScript has no way to lock one. So this calls the
// interpreter's own jsvLockAgainSafe and jsvUnLock, the first two entries of the table that it exports to native code.

function callExported(index: number, memory: string): void {
  E.nativeCall<(memory: string) => void>(
    peek32((process.env.EXPTR as unknown as number) + index * 4),
    'void(JsVar)',
  )(memory);
}

/** Zeroed bytes that stay at one address, as DMA and the native core need, until they are released. */
export function pinMemory(bytes: number): string {
  // The block must be in one piece, also when it is taken again after a stop.
  E.defrag();
  const memory = E.toFlatString(new Uint8Array(bytes));
  if (!memory) throw 'out of memory. Start the tracker first.';
  callExported(0, memory);
  return memory;
}

export const releaseMemory = (memory: string): void => callExported(1, memory);
