import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export async function inTemporaryFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'pharos-core-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Resolves to what the program printed, or rejects with its complaint. */
export function runProgram(program: string, words: string[], folder: string): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, words, { cwd: folder }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else reject(new Error(error.code === 'ENOENT' ? `${program} is not installed.` : stderr || error.message));
    });
  });
}

/** For a tool of an npm package. It gets a Node of its own, because tsx takes many seconds to load these large files. */
export const runPackageTool = (path: string, words: string[], folder: string): Promise<string> =>
  runProgram(process.execPath, [join(ROOT, 'node_modules', path), ...words], folder);
