// All that reports use of their two libraries. The build bundles it as dist/plot/libraries.cjs.
export { arrow, dot, frame, line, plot, rect, rectY, ruleY, text } from '@observablehq/plot';
export { parseHTML } from 'linkedom';
