// Defragmentation moves any variable that is not locked, and JavaScript has no way to lock one. So this calls the
// interpreter's own jsvLockAgainSafe and jsvUnLock, the first two entries of the table that it exports to native code.

function callExported(index: number, memory: string): void {
  const address = peek32((process.env.EXPTR as unknown as number) + index * 4);
  E.nativeCall<(memory: string) => void>(address, 'void(JsVar)')(memory);
}

/** Zeroed bytes that stay at one address, as DMA and the native core need, until they are released. */
export function pinMemory(bytes: number): string {
  const memory = E.toFlatString(new Uint8Array(bytes));
  if (!memory) throw 'out of memory. Start the tracker before other code.';
  callExported(0, memory);
  return memory;
}

export function releaseMemory(memory: string): void {
  callExported(1, memory);
}
