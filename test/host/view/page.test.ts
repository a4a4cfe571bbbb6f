// These need the page to be built, as `npm test` does first.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { record } from '../../../host/board/record.js';
import { openVirtualBoard } from '../../../host/board/virtual/virtual-board.js';
import { eachLoss } from '../../../host/model/losses.js';
import { makeScene, pulsesCsv } from '../../../host/simulate/lighthouse/index.js';
import { viewFile, viewLive } from '../../../host/view/view.js';
import { startPharos } from '../../support/cli.js';
import { useScratch } from '../../support/scratch.js';
import { announcedUrl, lacksChromium, launchChromium } from './support.js';

const scratch = useScratch();
const MARKUP = '<img src=x onerror=alert(1)>';

describe.skipIf(lacksChromium())('in Chromium', () => {
  const running = {};
  beforeAll(async () => {
    running.browser = await launchChromium();
  });
  afterAll(() => running.browser.close());

  async function open(url, { prepare, width = 900 } = {}) {
    const page = await running.browser.newPage({ viewport: { width, height: 600 } });
    const trouble = [];
    page.setDefaultTimeout(0);
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('request', (request) => request.url().startsWith(url) || trouble.push(request.url()));
    page.on('console', (message) => /Content.Security/.test(message.text()) && trouble.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(trouble).toEqual([]);
    });
    if (prepare) await page.addInitScript(prepare);
    expect((await page.goto(url)).status()).toBe(200);
    const shows = (selector, words) =>
      page.locator(selector, { hasText: words }).first().waitFor({ state: 'attached' });
    const scrub = async (seconds) => {
      await page.locator('#scrubber').evaluate((scrubber, value) => {
        Object.assign(scrubber, { value }).dispatchEvent(new Event('input'));
      }, seconds);
      await shows('#clock', new RegExp(`^0:${seconds.toFixed(1).padStart(4, '0')} `));
    };
    await shows('#clock', '/');
    return { page, shows, scrub };
  }

  /** How many pixels of an element, as the user sees it, are near this colour. */
  async function pixelsOf(page, selector, colour) {
    const png = [...(await page.screenshot({ clip: await page.locator(selector).boundingBox() }))];
    return page.evaluate(
      async ([bytes, wanted]) => {
        const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(0, 0, image.width, image.height);
        return data.filter((_, at) => at % 4 === 0 && wanted.every((part, i) => Math.abs(data[at + i] - part) < 40))
          .length;
      },
      [png, colour],
    );
  }

  test('a recording plays, pauses and scrubs, and shows what held at each time', async () => {
    const hidden = (t, sensor, station) => (t > 5.5 && t < 9.5) || (sensor === 2 && station === 1);
    const scene = { ...makeScene({ stationCount: 2, motion: 'walk' }), hidden };
    const path = scratch('walk.mcap');
    await record(path, {
      port: () => openVirtualBoard({ scene, seconds: 11, speed: Number.POSITIVE_INFINITY }),
      reconnect: false,
    });
    const viewer = await viewFile(path);
    onTestFinished(viewer.close);
    await viewer.complete;
    const { page, shows, scrub } = await open(viewer.url);

    await scrub(4.5);
    const position = (await page.locator('dd').allTextContents())
      .slice(0, 3)
      .map((text) => Number(text.replace('−', '-')));
    for (const axis of [0, 1, 2]) expect(Math.abs(position[axis] - scene.motion(4.5)[axis] * 1000)).toBeLessThan(20);
    expect([await page.textContent('#state'), await page.textContent('#play')]).toEqual(['Tracking', 'Play']);
    expect((await page.locator('.diodes span').allTextContents()).filter((text) => !text.includes('100'))).toEqual([
      '2: 0 %',
    ]);
    expect(await page.locator('.label').allTextContents()).toEqual(
      expect.arrayContaining(scene.stations.map(({ id }) => id)),
    );
    // A replay gives no instructions.
    expect(await page.textContent('#advice')).toMatch(/^The walk up to here is not yet enough/);
    expect(await page.textContent('#source')).toBe('Replay of walk.mcap');
    expect(await pixelsOf(page, '#room', [92, 200, 255]), 'the trail').toBeGreaterThan(20);
    expect(await pixelsOf(page, '#plots', [255, 200, 87]), 'the residual').toBeGreaterThan(100);

    await scrub(8.5);
    expect([await page.textContent('#state'), await page.textContent('#findings')]).toEqual([
      'No fix',
      expect.stringMatching(/light/i),
    ]);
    await page.click('#play');
    await shows('#state', 'Tracking');
  });

  test('any file that track reads opens, its name stays text, and only the 3D view needs WebGL', async () => {
    const viewer = await viewFile(scratch(`${MARKUP}.csv`, [...pulsesCsv(makeScene(), { seconds: 2 })].join('')));
    onTestFinished(viewer.close);
    await viewer.complete;
    const prepare = () => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind) {
        return kind === '2d' ? getContext.call(this, kind) : null;
      };
    };
    const { page, scrub } = await open(viewer.url, { prepare });
    await scrub(1);
    expect(await page.textContent('#source')).toContain(MARKUP);
    expect([await page.textContent('#state'), await page.textContent('#legend')]).toEqual([
      // Two seconds bring no factory calibration.
      'Rough',
      expect.stringMatching(/WebGL/),
    ]);
  });

  test("a board's words stay text, and a pulled cable shows", async () => {
    const viewer = await viewLive('COM3');
    onTestFinished(viewer.close);
    const { page, shows } = await open(viewer.url);
    viewer.show({ kind: 'note', level: 'error', text: MARKUP }, eachLoss(0));
    viewer.show({ kind: 'status', status: { t: 1, state: 'dark', stations: [] } }, { ...eachLoss(0), poses: 3 });
    await shows('#findings', 'Lost so far: 3 poses');
    expect([await page.textContent('#findings'), await page.locator('img').count()]).toEqual([
      expect.stringContaining(MARKUP),
      0,
    ]);
    viewer.show({ kind: 'link', state: 'lost', port: 'COM3' }, eachLoss(0));
    await shows('#state', 'No board');
  });

  test("a phone shows each board's sigma and flags, the guide, and whole labels", async () => {
    const viewer = await viewLive('two boards');
    const { stations } = makeScene({ stationCount: 2 });
    const show = (board, time, message) => viewer.show(message, eachLoss(0), { board, time });
    const poseAt = (x, sigma, flags) => ({ t: 1, pose: [x, 0, 1, 1, 0, 0, 0], rms: 4e-5, hits: 8, sigma, flags });
    for (const [board, pose] of Object.entries({
      left: poseAt(-1, 0.02, ['rough']),
      right: poseAt(1, 0.004, ['inertial']),
    })) {
      show(board, 100, { kind: 'setup', setup: { engine: 'native', input: 'pulses', clockHz: 84e6, stations } });
      show(board, 101, { kind: 'pose', pose });
      const slots = stations.map((station, slot) => ({ ...station, slot, epoch: 0 }));
      show(board, 101, { kind: 'status', status: { t: 1, state: 'fix', stations: slots } });
    }
    const marks = [{ label: 'the origin', position: [0, 0, 0] }];
    viewer.guide({ steps: ['Walk', 'Origin'], step: 1, text: 'Put the board on the floor.', marks });
    const { page, shows } = await open(viewer.url, { width: 340 });
    const sigma = () => page.locator('dd').nth(3).textContent();

    await shows('#state', 'Rough');
    expect([await sigma(), await page.textContent('.current'), await page.isHidden('#walk')]).toEqual([
      '20.0',
      'Origin',
      true,
    ]);
    expect(await pixelsOf(page, '#overview', [255, 159, 67]), 'the rough stretch').toBeGreaterThan(20);
    const labels = await page
      .locator('.label')
      .evaluateAll((all) => all.map((one) => [one.textContent, one.getBoundingClientRect().toJSON()]));
    expect(labels.map(([text]) => text)).toEqual([...stations.map(({ id }) => id), 'the origin', 'left', 'right']);
    expect(labels.filter(([, { left, right }]) => left < 0 || right > 340)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);

    await page.click('#boards >> text=right');
    await shows('#state', 'Inertial');
    expect(await sigma()).toBe('4.0');
    viewer.restart();
    await shows('#state', 'No fix');
    viewer.guide({ steps: ['Walk', 'Origin'], step: 2, text: 'Done.' });
    await viewer.close();
    await shows('#state', 'Pharos has stopped');
    expect(await page.textContent('#instruction')).toBe('Done.');
  });

  test('a gap is put down to the station that is not used, when its light reaches the diodes', async () => {
    const scene = {
      ...makeScene({ stationCount: 2 }),
      hidden: (t, _, station) => station === 0 && t > 4,
    };
    const viewer = await viewFile(scratch('two.csv', [...pulsesCsv(scene, { seconds: 5.5 })].join('')), {
      station: scene.stations[0].id,
    });
    onTestFinished(viewer.close);
    await viewer.complete;
    const { page, scrub } = await open(viewer.url);
    await scrub(5.2);
    expect(await page.textContent('#findings')).toMatch(
      `Station ${scene.stations[1].id} lights the diodes, but is not used`,
    );
  });

  test('the demo prints poses, shows them live, and ends at Ctrl-C', async () => {
    const { child, done } = startPharos(['demo']);
    onTestFinished(() => child.kill('SIGKILL'));
    const { shows } = await open(await announcedUrl(child.stderr));
    await shows('#state', 'Tracking');
    await shows('#findings', 'Nothing is wrong');
    child.kill('SIGINT');
    const { status, stdout } = await done;
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^t,x,y,z,qw.*\n0\.\d+,/)]);
    await shows('#state', 'Pharos has stopped');
  });
});
