// Defragmentation moves any variable that is not locked, and JavaScript has no way to lock one. So this calls the
// interpreter's own jsvLockAgainSafe and jsvUnLock, the first two entries of the table that it exports to native code.

let table: number;
/** Espruino builds `process.env` anew each time, which takes a millisecond. */
export function exportTable(): number {
  table = table || (process.env.EXPTR as unknown as number);
  return table;
}

/** Addresses. */
export const locked: number[] = [];

/** Keeps a variable at one address until `unpinAll`, and gives that address. */
export function pin(variable: unknown): number {
  const address = E.nativeCall<(variable: unknown) => number>(peek32(exportTable()), 'int(JsVar)')(variable);
  locked.push(address);
  return address;
}

/** For a variable that the core reads or writes itself: checks that `value` lies in it at `offset`, in three bytes. */
export function pinValue(variable: unknown, offset: number, value: number): number {
  const address = pin(variable);
  if ((peek32(address + offset) ^ value) << 8) throw 'this Espruino is too new. Update pharos-tracker.';
  return address;
}

export function unpinAll(): void {
  if (table) locked.splice(0).forEach(E.nativeCall<(address: number) => void>(peek32(table + 4), 'void(int)'));
}

/**
 * Zeroed bytes that stay at one address, as DMA and the native core need. E.defrag() must not be used to make room: it
 * moves variables that the running line is using.
 */
export function pinMemory(bytes: number): ArrayBuffer {
  const memory = new ArrayBuffer(bytes);
  if (!E.getAddressOf(memory, true)) throw 'out of memory. Start the tracker first.';
  pin(E.toString(memory));
  return memory;
}
