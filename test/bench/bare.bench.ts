// Version 2 on bare receivers. To run only some of it, name the functions: tsx test/bench/bare.bench.ts realCaptures.
import { lacksEmulator } from '../board/chip/core.js';
import { lacksData, lacksPicoImage } from '../support/needs.js';
import { capturesOnThePins, coldStarts, recoveries, steadyLight } from './bare/board.js';
import { againstTheDecksRig, realCaptures, realDeckHits, stillAngles, wrongStations } from './bare/light.js';

const [hasData, hasPico] = [!lacksData(), !lacksEmulator() && !lacksPicoImage()];
const parts = [
  ...(hasData ? [realCaptures, realDeckHits, stillAngles] : []),
  wrongStations,
  againstTheDecksRig,
  ...(hasData && hasPico ? [capturesOnThePins] : []),
  ...(hasPico ? [steadyLight, coldStarts, recoveries] : []),
];
const named = process.argv.slice(2);
for (const part of parts) if (named.length === 0 || named.includes(part.name)) await part();
