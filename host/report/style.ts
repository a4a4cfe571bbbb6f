import { html } from './html.js';

/** Series take their colour from `--series0` to `--series5`, after Okabe and Ito's colour-blind-safe set. */
export const SERIES_COLOURS = 6;

export const style = html`<style>
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2430; --faint: #5f6b7a; --rule: #e2e6eb; --series0: #0072b2;
  --series1: #d55e00; --series2: #009e73; --series3: #cc79a7; --series4: #e69f00; --series5: #7f8a99 }
@media (prefers-color-scheme: dark) {
  :root { --page: #12161c; --card: #1b212a; --ink: #e4e9f0; --faint: #98a4b3; --rule: #303946; --series0: #56b4e9 }
}
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif }
main { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 16px; max-width: 1120px; margin: auto; padding: 32px 24px }
@media (max-width: 500px) { main { padding: 16px 8px; gap: 12px } }
main > * { grid-column: 1 / -1; margin: 0; overflow-wrap: anywhere }
@media (min-width: 800px) { main > figure { grid-column: auto } }
h1 { font-size: 26px } h2 { font-size: 19px; margin-top: 16px }
p { color: var(--faint) }
figure, section, dl > div, .warning { background: var(--card); border: 1px solid var(--rule); border-radius: 8px; padding: 12px 16px }
.warning { color: var(--ink); border-left: 4px solid #e69f00 }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(160px, 1fr)); gap: 16px }
dt, small, th { color: var(--faint); font-size: 13px; font-weight: 400 }
dd { margin: 0; font-size: 22px; font-weight: 600 } .detail { display: block }
section > div { overflow: auto } @media screen { section > div { max-height: 560px } } figcaption, h3 { margin: 0; font-size: inherit; font-weight: 600 }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 4px 10px; text-align: right; white-space: nowrap } td { border-top: 1px solid var(--rule) }
tr > :first-child { padding-left: 0; text-align: left }
figure { container-type: inline-size; padding: 12px 8px } figcaption, figure ul { padding: 0 8px }
figure ul { display: flex; flex-wrap: wrap; gap: 0 16px; margin: 0; list-style: none; font-size: 13px }
svg { display: block; width: 100%; max-width: 540px; height: auto; margin: 0 auto; overflow: visible; color: var(--faint); font-size: 12.5px }
@container (min-width: 420px) { svg { font-size: 9.5px } }
.verdict { background: var(--card); border: 1px solid var(--rule); border-left: 8px solid var(--tone); border-radius: 8px; padding: 12px 16px }
.good { --tone: #009e73 } .doubtful { --tone: #e69f00 } .failed { --tone: #d5301f }
.verdict h2 { margin: 0 } .verdict ul { margin: 4px 0 0; padding-left: 20px } li::marker { color: var(--tone) }
li.doubtful, li.failed { font-weight: 600 }
footer { border-top: 1px solid var(--rule); padding-top: 8px; font-size: 13px } footer p { margin: 2px 0 }
</style>`;
