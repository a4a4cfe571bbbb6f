// The one way out. A failure leaves existing files as they were.
import { mkdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { Draft } from './draft.js';
import { fileFault } from './faults.js';

type Content = string | Uint8Array;

export interface Output {
  /** Wait for each write before the next. */
  write(content: Content): Promise<void>;
}

// A failure of standard output comes as its 'error' event.
const standardOutput: Output = {
  write: (content) => new Promise((done) => process.stdout.write(content, () => done())),
};

/** Streams to `path`, or to standard output when it is `-` or left out. The file appears only if `work` succeeds. */
export async function withOutput<T>(path: string | undefined, work: (output: Output) => Promise<T>): Promise<T> {
  if (path === undefined || path === '-') return work(standardOutput);
  const draft = await Draft.open(path);
  try {
    const result = await work(draft);
    await draft.flush();
    await draft.publish();
    return result;
  } finally {
    await draft.close();
  }
}

/** Writes all or none. A path of `-` is standard output, and an entry with no path is skipped. */
export async function writeOutputs(outputs: readonly { path: string | undefined; content: Content }[]): Promise<void> {
  const drafts = new Map<string, Draft>();
  try {
    for (const { path, content } of outputs) {
      if (path === undefined || path === '-') continue;
      if (drafts.has(resolve(path))) throw new InputError(`two outputs go to ${path}. Give each a file of its own.`);
      const draft = await Draft.open(path);
      drafts.set(resolve(path), draft);
      await draft.write(content);
      await draft.flush();
    }
    for (const draft of drafts.values()) await draft.publish();
  } finally {
    for (const draft of drafts.values()) await draft.close();
  }
  for (const { path, content } of outputs) if (path === '-') await standardOutput.write(content);
}

/** Creates the folder if need be, and writes all of `files` into it or none. */
export async function writeFolder(folder: string, files: Record<string, Content>): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(fileFault('write', folder, error)));
  await writeOutputs(Object.entries(files).map(([name, content]) => ({ path: join(folder, name), content })));
}

/** Fails before long work where the write after it would fail, or would replace one of `inputs`. */
export async function checkWritable(
  path: string | undefined,
  inputs: readonly (string | undefined)[] = [],
): Promise<void> {
  if (path === undefined || path === '-') return;
  const existing = await stat(path).catch(() => undefined);
  // Opening a named pipe would wait for its reader, and closing it would send that reader away.
  if (existing?.isFIFO()) return;
  for (const input of existing?.isFile() ? inputs : []) {
    const other = await stat(input ?? '').catch(() => undefined);
    if (other && other.ino === existing?.ino && other.dev === existing.dev)
      throw new InputError(`${path} is also an input, and would be lost. Choose another name for the output.`);
  }
  await (await Draft.open(path)).close();
}
