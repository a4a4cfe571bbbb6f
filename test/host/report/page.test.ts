import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { pharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';
import { lacksChromium, launchChromium } from '../view/support.js';

const scratch = useScratch();

describe('a report', () => {
  let page: string;
  beforeAll(async () => {
    await pharos(['simulate', 'camera', '--views', '5', '--out', scratch('my views')]);
    await pharos([
      'calibrate',
      'camera',
      scratch('my views/corners.csv'),
      '--size',
      '1280x800',
      '--report',
      scratch('r.html'),
    ]);
    page = readFileSync(scratch('r.html'), 'utf8');
  });

  it('opens with its verdict, and names its version, date, inputs and command', () => {
    expect(page).toMatch(/<\/h1>\s*<div class="verdict good">/);
    expect(page).toMatch(/Made by Pharos \d+\.\d+\.\d+ on \d{4}-\d\d-\d\d/);
    expect(page).toMatch(/Inputs: [^<]*corners\.csv \([\d,]+ bytes\)<\/p>/);
    expect(page).toMatch(/<code>pharos calibrate camera &#39;[^<]*corners\.csv&#39; --size 1280x800/);
  });

  it.skipIf(lacksChromium())('is legible on a phone, with no text over another', async () => {
    const browser = await launchChromium();
    try {
      const tab = await browser.newPage({ viewport: { width: 360, height: 700 } });
      await tab.setContent(page);
      const texts = await tab.$$eval('svg text', (all) =>
        all.map((text) => ({
          size: Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a,
          ...text.getBoundingClientRect().toJSON(),
        })),
      );
      const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
      expect(texts.length).toBeGreaterThan(40);
      expect(texts.filter(({ size, left, right }) => size < 11 || left < 0 || right > 360)).toEqual([]);
      expect(texts.filter((text, i) => texts.slice(0, i).some((other) => overlap(text, other)))).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
