import { InputError } from '../../errors.js';

export const atLine = (name: string, line: number, text: string): string => `${name}, line ${line}: ${text}`;

export const lineFault = (name: string, line: number, cause: string): InputError =>
  new InputError(atLine(name, line, cause));

const LONGEST_QUOTE = 40;

/** Text from a file, made short and safe to print on a terminal. */
export function quoted(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `"${short.replace(/\p{Cc}/gu, '?')}"`;
}

const CAUSES: Record<string, string> = {
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file in it.',
  EEXIST: 'a file of that name is in the way. Choose another name.',
  EACCES: 'permission is denied. Check the owner and mode of it and its folder.',
  EPERM: 'permission is denied. Check the owner and mode of it and its folder.',
  EROFS: 'the disk is read-only. Choose another folder.',
  ENOSPC: 'the disk is full. Make room, or choose another disk.',
  EDQUOT: 'the disk quota is used up. Make room, or choose another disk.',
  EFBIG: 'it has reached the largest size allowed there. Choose another disk.',
  Z_DATA_ERROR: 'its gzip data are damaged. Copy it again.',
};

/** Words an error of the operating system. */
export function fileFault(action: 'read' | 'write', name: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const missing =
    action === 'read' ? 'there is no such file. Check the path.' : 'its folder does not exist. Create it.';
  const cause = code === 'ENOENT' ? missing : (CAUSES[code] ?? `${message}. Check the path.`);
  return new InputError(`cannot ${action} ${name}: ${cause}`);
}
