// An emulated Pico by itself, in simulated light, for `pharos` and `espruino` to connect to. See docs/emulation.md.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { makeScene, simulateDeck, simulateEdges } from '../../host/simulate/lighthouse/index.js';
import { lacksPicoImage } from '../support/needs.js';
import { lacksEmulator } from './chip/core.js';
import { Deck } from './parts/deck.js';
import { Comparator, shine } from './parts/light.js';
import { Pico } from './pico.js';
import { serve } from './serve.js';

const { values } = parseArgs({
  options: {
    port: { type: 'string', default: '0' },
    storage: { type: 'string' },
    pins: { type: 'string', default: 'A0,A1,A2,A3' },
    motion: { type: 'string', default: 'waved' },
    deck: { type: 'boolean' },
    dark: { type: 'boolean' },
  },
});
if (lacksEmulator() || lacksPicoImage()) process.exit(2);

const pico = new Pico({ storage: existsSync(values.storage ?? '') ? readFileSync(values.storage) : [] });
if (values.deck) {
  const deck = new Deck(pico.clock, { rx: pico.wire('A2'), tx: pico.wire('A3') });
  if (!values.dark) deck.play(simulateDeck(makeScene({ version: 2, motion: values.motion })));
} else {
  const frontEnds = values.pins.split(',').map((pin) => new Comparator(pico.wire(pin)));
  if (!values.dark) shine(pico.clock, frontEnds, simulateEdges(makeScene({ motion: values.motion })));
}

const server = await serve(pico.startUp(), Number(values.port));
console.log(server.port);
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    await server.close();
    if (values.storage) writeFileSync(values.storage, pico.storage);
  });
}
