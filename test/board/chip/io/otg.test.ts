import { expect, test } from 'vitest';
import { EPCTL, EPINT, GAHBCFG_GINT, GINTSTS, inEndpoint, OTG, OTG_EP, Otg, outEndpoint } from './otg.js';

function unmasked() {
  const line = { high: false };
  const otg = new Otg((high) => Object.assign(line, { high }));
  otg.write(OTG.GAHBCFG, GAHBCFG_GINT);
  for (const mask of [OTG.GINTMSK, OTG.DAINTMSK]) otg.write(mask, ~0);
  for (const mask of [OTG.DIEPMSK, OTG.DOEPMSK]) otg.write(mask, EPINT.XFRC);
  return { otg, line };
}

test('an IN endpoint refuses until its whole transfer is in the FIFO', () => {
  const { otg, line } = unmasked();
  otg.write(inEndpoint(3) + OTG_EP.TSIZ, 5);
  otg.write(inEndpoint(3) + OTG_EP.CTL, EPCTL.EPENA);
  otg.write(4 * OTG.FIFO, 0x04030201);
  expect([otg.take(3), line.high]).toEqual([undefined, false]);
  otg.write(4 * OTG.FIFO, 0xffffff05);
  expect([otg.take(3), otg.read(OTG.GINTSTS), line.high]).toEqual([[1, 2, 3, 4, 5], GINTSTS.IEPINT, true]);
  otg.write(inEndpoint(3) + OTG_EP.INT, EPINT.XFRC);
  expect(line.high).toBe(false);
});

test('an OUT endpoint takes one packet each time that it is enabled', () => {
  const { otg } = unmasked();
  expect(otg.give(3, [1])).toBe(false);
  otg.write(outEndpoint(3) + OTG_EP.CTL, EPCTL.EPENA);
  expect([otg.give(3, [1, 2]), otg.give(3, [3])]).toEqual([true, false]);
  expect([otg.read(OTG.GINTSTS), otg.read(OTG.GRXSTSP), otg.read(OTG.FIFO)]).toEqual([GINTSTS.RXFLVL, 0x40023, 0x0201]);
  otg.read(OTG.GRXSTSP);
  expect([otg.read(OTG.GINTSTS), otg.read(OTG.DAINT)]).toEqual([GINTSTS.OEPINT, 1 << 19]);
});
