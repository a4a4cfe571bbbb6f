import { html } from './html.js';

/** Series take their colour from the classes `series0` to `series5`, after Okabe and Ito's colour-blind-safe set. */
export const SERIES_COLOURS = 6;

export const style = html`<style>
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2430; --faint: #5f6b7a; --rule: #e2e6eb; --blue: #0072b2 }
@media (prefers-color-scheme: dark) {
  :root { --page: #12161c; --card: #1b212a; --ink: #e4e9f0; --faint: #98a4b3; --rule: #303946; --blue: #56b4e9 }
}
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif }
main { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 16px; max-width: 1120px; margin: auto; padding: 32px 24px }
main > * { grid-column: 1 / -1; margin: 0; overflow-wrap: anywhere }
@media (min-width: 800px) { main > figure { grid-column: auto } }
h1 { font-size: 26px } h2 { font-size: 19px; margin-top: 16px }
p { color: var(--faint) }
figure, section, dl > div, .warning { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; padding: 12px 16px }
.warning { color: var(--ink); border-left: 4px solid #e69f00 }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); gap: 16px }
dt, small, th { color: var(--faint); font-size: 13px; font-weight: 400 }
dd { margin: 0; font-size: 22px; font-weight: 600 } .detail { display: block }
section { overflow-x: auto } figcaption, caption { font-weight: 600; text-align: left }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 4px 10px; text-align: right; white-space: nowrap } td { border-top: 1px solid var(--rule) }
tr > :first-child { padding-left: 0; text-align: left }
ul { display: flex; flex-wrap: wrap; gap: 0 16px; min-height: 20px; margin: 0; padding: 0; list-style: none; font-size: 13px }
li::before { content: "● " }
svg { display: block; width: 100%; font-size: 12px } text { fill: var(--faint) }
.grid { stroke: var(--rule) } .label { fill: var(--ink) } .bar { fill: currentColor }
.line, .dots { fill: none; stroke: currentColor; stroke-linecap: round; stroke-linejoin: round }
.line { stroke-width: 1.5 } .dots { stroke-width: 5; opacity: 0.8 } .dense { stroke-width: 2.5; opacity: 0.6 }
.series0 { color: var(--blue) } .series1 { color: #d55e00 } .series2 { color: #009e73 }
.series3 { color: #cc79a7 } .series4 { color: #e69f00 } .series5 { color: #7f8a99 }
</style>`;
