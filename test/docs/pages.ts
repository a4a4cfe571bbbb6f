import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Every page and picture, by its path from the root. */
export const manualFiles = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).map((path) => `docs/${path}`),
]
  .map((path) => path.replaceAll(sep, '/'))
  .filter((path) => /\.(md|png|svg)$/.test(path));

export const pages = manualFiles.filter((path) => path.endsWith('.md'));

const FENCED = /^```(\w*)\n(.*?)^```$/gms;
const read = (page) => readFileSync(join(root, page), 'utf8');

export const blocksOf = (page) => [...read(page).matchAll(FENCED)].map(([, language, text]) => ({ language, text }));

export const proseOf = (page) => read(page).replace(FENCED, '');
