import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';
import { manualFiles, pages, proseOf, root } from './pages.js';

const targetsOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, 'code')
      .matchAll(/\]\(([^)\s]+)\)/g),
  ].map(([, target]) => target);
const isOutside = (target) => /^\w+:/.test(target);

const linksOf = (page) =>
  targetsOf(page)
    .filter((target) => !isOutside(target))
    .map((target) => {
      const [path, anchor] = target.split('#');
      return { target, anchor, file: path ? posix.join(posix.dirname(page), path) : page };
    });

/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const leadsSomewhere = ({ file, anchor }) =>
  existsSync(join(root, file)) && (anchor === undefined || anchorsOf(file).includes(anchor));

// Addresses on the web are not fetched, so that the tests need no network.
it.each(pages)('%s links to files and headings that exist, and to well-formed addresses', (page) => {
  const broken = linksOf(page).filter((link) => !leadsSomewhere(link));
  expect(broken.map(({ target }) => target)).toEqual([]);
  expect(
    targetsOf(page).filter((target) => isOutside(target) && !(/^https?:/.test(target) && URL.canParse(target))),
  ).toEqual([]);
});

it('leads from the README to every page and picture', () => {
  const reached = new Set(['README.md']);
  for (const page of reached) if (pages.includes(page)) for (const { file } of linksOf(page)) reached.add(file);
  expect(manualFiles.filter((file) => !reached.has(file))).toEqual([]);
});
