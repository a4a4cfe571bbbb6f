// Version 2 on bare receivers. To run only some of it, name the functions: tsx test/bench/bare.bench.ts realCaptures.
import { lacksData } from '../support/needs.js';
import { againstTheDecksRig, realCaptures, realDeckHits, stillAngles, wrongStations } from './bare/light.js';

const parts = [...(lacksData() ? [] : [realCaptures, realDeckHits, stillAngles]), wrongStations, againstTheDecksRig];
const named = process.argv.slice(2);
for (const part of parts) if (named.length === 0 || named.includes(part.name)) await part();
