// The one way out. A failure leaves existing files as they were.
import { existsSync, realpathSync } from 'node:fs';
import { mkdir, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { Draft, identityOf } from './draft.js';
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
  const files = outputs.flatMap(({ path, content }) => (path === undefined || path === '-' ? [] : { path, content }));
  checkDistinct(files.map(({ path }) => path));
  const drafts: Draft[] = [];
  try {
    for (const { path, content } of files) {
      const draft = await Draft.open(path);
      drafts.push(draft);
      await draft.write(content);
      await draft.flush();
    }
    for (const draft of drafts) await draft.publish();
  } finally {
    for (const draft of drafts) await draft.close();
  }
  for (const { path, content } of outputs) if (path === '-') await standardOutput.write(content);
}

/** Creates the folder if need be, and writes all of `files` into it or none. */
export async function writeFolder(folder: string, files: Record<string, Content>): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error) => Promise.reject(fileFault('write', folder, error)));
  await writeOutputs(Object.entries(files).map(([name, content]) => ({ path: join(folder, name), content })));
}

/** Two outputs must not go to one file, by whatever name, whether it exists yet or not. */
export function checkDistinct(paths: readonly string[]): void {
  const folderOf = (path: string): string => (existsSync(dirname(path)) ? realpathSync(dirname(path)) : dirname(path));
  const places = paths.map((path) => identityOf(path) ?? resolve(folderOf(path), basename(path)));
  const twice = paths.find((_, i) => places.indexOf(places[i]) < i);
  if (twice) throw new InputError(`two outputs go to ${twice}. Give each a file of its own.`);
}

/** Fails before long work where the write after it would fail. */
export async function checkWritable(path: string | undefined): Promise<void> {
  if (path === undefined || path === '-') return;
  const existing = await stat(path).catch(() => undefined);
  // Opening a named pipe would wait for its reader, and closing it would send that reader away.
  if (!existing?.isFIFO()) await (await Draft.open(path)).close();
}
