import { chromium } from 'playwright-core';
import { findProgram, lacksProgram } from '../../support/needs.js';

export const lacksChromium = () => lacksProgram('chromium', 'PHAROS_CHROMIUM');

/** With software WebGL, for machines that have no graphics card. */
export const launchChromium = (...args) =>
  chromium.launch({
    executablePath: findProgram('chromium', 'PHAROS_CHROMIUM'),
    args: ['--enable-unsafe-swiftshader', ...args],
  });

/** The address that a command prints on this stream. */
export function announcedUrl(stderr) {
  return new Promise((resolve, reject) => {
    let text = '';
    stderr
      .on('end', () => reject(new Error(text)))
      .on('data', (more) => {
        text += more;
        const [url] = /http:\S+(?= )/.exec(text) ?? [];
        if (url) resolve(url);
      });
  });
}
