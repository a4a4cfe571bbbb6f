// Tells a report the command line that made it.
import { statSync } from 'node:fs';

let inputs: readonly string[] = [];

/** Takes the arguments that may name files. */
export function noteInputs(paths: readonly string[]): void {
  inputs = paths;
}

function describe(path: string): string[] {
  if (path === '-') return ['standard input'];
  try {
    const file = statSync(path);
    return [file.isFile() ? `${path} (${file.size.toLocaleString('en')} bytes)` : path];
  } catch {
    return [];
  }
}

const forShell = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export async function stamped(page: string): Promise<string> {
  const { withOrigin } = await import('../report/origin.js');
  const command = ['pharos', ...process.argv.slice(2).map(forShell)].join(' ');
  return withOrigin(page, { command, inputs: [...new Set(inputs)].flatMap(describe) });
}
