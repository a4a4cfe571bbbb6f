// A file that is written under a temporary name, and takes its own only when it is whole.
import { randomBytes } from 'node:crypto';
import { constants, fstatSync, rmSync, statSync } from 'node:fs';
import { access, type FileHandle, open, realpath, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../errors.js';
import { fileFault } from './faults.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const unfinished = new Set<string>();
const inputs = new Set<string>();

/** The same for every link to a file and every spelling of its path. `-` is the file on standard input, if any. */
export function identityOf(path: string): string | undefined {
  try {
    const found = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return found.isFile() ? `${found.dev}:${found.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** From now on, no draft replaces the files with these identities. */
export function protectInputs(identities: readonly string[]): void {
  for (const identity of identities) inputs.add(identity);
}

function removeUnfinished(): void {
  for (const path of unfinished) forget(path);
}

/** A command that listens for the signal too will finish its files. Otherwise the signal takes its usual course. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeUnfinished();
  process.kill(process.pid, signal);
}

function remember(path: string): void {
  if (unfinished.add(path).size > 1) return;
  process.on('exit', removeUnfinished);
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
}

function forget(path: string): void {
  rmSync(path, { force: true });
  unfinished.delete(path);
  if (unfinished.size > 0) return;
  process.off('exit', removeUnfinished);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

function worded<T>(path: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => Promise.reject(fileFault('write', path, error)));
}

export class Draft {
  private constructor(
    private readonly path: string,
    private readonly handle: FileHandle,
    private readonly move?: { from: string; to: string },
  ) {}

  static async open(path: string): Promise<Draft> {
    if (inputs.has(identityOf(path) ?? ''))
      throw new InputError(`${path} is also an input, and would be lost. Choose another name for the output.`);
    return worded(path, Draft.create(path));
  }

  private static async create(path: string): Promise<Draft> {
    const existing = await stat(path).catch(() => undefined);
    // A device or a named pipe is not to be replaced, and a folder fails here.
    if (existing && !existing.isFile()) return new Draft(path, await open(path, 'w'));
    const to = existing ? await realpath(path) : path;
    if (existing) await access(to, constants.W_OK);
    const from = join(dirname(to), `.pharos-${randomBytes(6).toString('hex')}.tmp`);
    const handle = await open(from, 'wx', existing?.mode);
    remember(from);
    return new Draft(path, handle, { from, to });
  }

  write(content: string | Uint8Array): Promise<void> {
    return worded(this.path, this.handle.writeFile(content));
  }

  /** Gets the content onto the disk, which is the last step that can run out of room. */
  async flush(): Promise<void> {
    if (this.move) await worded(this.path, this.handle.datasync());
    await worded(this.path, this.handle.close());
  }

  async publish(): Promise<void> {
    if (this.move) await worded(this.path, rename(this.move.from, this.move.to));
  }

  /** Removes whatever was not published. */
  async close(): Promise<void> {
    await this.handle.close();
    if (this.move) forget(this.move.from);
  }
}
