export { type DeckFrame, deckBytes, simulateDeck } from './deck.js';
export { type Faults, trueRig, trueStation } from './faults.js';
export { type SimulatedSweep, simulateSweeps } from './light.js';
export { type LineOptions, linesCsv, simulateLines } from './lines.js';
export type { Motion } from './motion.js';
export {
  type LightOptions,
  pulsesCsv,
  type SimulatedEdge,
  type SimulatedPulse,
  simulateEdges,
  simulatePulses,
} from './pulses.js';
export { type Hit, makeScene, type Scene, type SceneOptions, truePoses } from './scene.js';
export type { MotionName } from './settings.js';
export type { SimulatedStation } from './stations.js';
