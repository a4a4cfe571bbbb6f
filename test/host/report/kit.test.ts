import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { chart, histogram } from '../../../host/report/chart.js';
import { map } from '../../../host/report/map.js';
import { withOrigin } from '../../../host/report/origin.js';
import { figures, heading, note, renderReport, table, verdict } from '../../../host/report/page.js';

const axes = { title: 'plot', x: { label: 'x' }, y: { label: 'y' } };
const dotsOf = (markup) =>
  [...markup.matchAll(/<circle[^>]*>/g)].map(([tag]) =>
    ['cx', 'cy'].map((key) => Number(tag.split(`${key}="`)[1].split('"')[0])),
  );
const pathOf = (markup) =>
  [...markup.match(/aria-label="line".*? d="([^"]*)"/)[1].matchAll(/([ML])([\d.]+),([\d.]+)/g)].map(
    ([, step, , y]) => ({ step, y: Number(y) }),
  );
const textsOf = (markup, group) =>
  [
    ...markup
      .split(`aria-label="${group}"`)[1]
      .split('</g>')[0]
      .matchAll(/>([^<]+)<\/text>/g),
  ].map(([, text]) => text);

describe('the report kit', () => {
  it('keeps every name as text', () => {
    const name = '"><script>alert(1)</script>';
    const page = renderReport(name, [
      heading(name),
      note(name),
      verdict({ verdict: 'good', reasons: [{ verdict: 'good', message: name }], warnings: [name] }),
      figures([{ label: name, value: name, unit: name, detail: name }]),
      table(name, [name], [[name]]),
      chart({ title: name, x: { label: name }, y: { label: name }, series: [{ label: name, y: [1, 2] }] }),
      histogram({ title: name, label: name, values: [1] }),
      map({
        title: name,
        xLabel: name,
        yLabel: name,
        cells: { label: name, size: 1, values: [{ x: 0, y: 0, value: 1 }] },
        layers: [{ label: name, points: [{ x: 0, y: 0, label: name }] }],
      }),
    ]);
    const { document } = parseHTML(withOrigin(page, { command: name, inputs: [name] }));
    expect(document.querySelectorAll('script')).toHaveLength(0);
    expect(document.querySelector('code').textContent).toBe(name);
    expect(page).not.toMatch(/<script|https?:/);
    expect(page).toContain('<h2>&#34;&#62;&#60;script&#62;alert(1)');
  });

  it.each([false, true])('thins a long series, and keeps its one spike (dots: %s)', (dots) => {
    const y = Float64Array.from({ length: 50_000 }, (_, i) => (i === 31_337 ? 100 : Math.sin(i)));
    const { markup } = chart({ ...axes, series: [{ y, dots }] });
    const heights = dots ? dotsOf(markup).map(([, y]) => y) : pathOf(markup).map(({ y }) => y);
    expect(heights.length).toBeLessThanOrEqual(2000);
    expect(heights.filter((height) => height < 100)).toHaveLength(1);
  });

  it('spaces decades evenly on a log axis, and breaks the line at a zero', () => {
    const [a, b, c] = pathOf(chart({ ...axes, y: { label: 'y', log: true }, series: [{ y: [1, 10, 0, 100] }] }).markup);
    expect(a.y - b.y).toBeCloseTo(b.y - c.y, 0);
    expect([a.step, b.step, c.step]).toEqual(['M', 'L', 'M']);
  });

  it.each([
    [[0.12, 0.3], '0.1 0.2 0.5'],
    [[3, 45], '2 5 10 20 50'],
    [[3e-4, 8], '1e-4 0.001 0.01 0.1 1 10'],
  ])('labels a log axis on both sides of %j', (y, ticks) => {
    const { markup } = chart({ ...axes, y: { label: 'y', log: true }, series: [{ y }] });
    expect(textsOf(markup, 'y-axis tick label').join(' ')).toBe(ticks);
  });

  it('draws a map at one scale on both axes, with y up', () => {
    const points = [
      { x: 0, y: 0 },
      { x: 10, y: 1 },
    ];
    const [a, b] = dotsOf(map({ title: '', xLabel: '', yLabel: '', layers: [{ points }] }).markup);
    expect((b[0] - a[0]) / (a[1] - b[1])).toBeCloseTo(10, 1);
  });

  it('leaves out the labels that have no room', () => {
    const points = Array.from({ length: 9 }, (_, i) => ({ x: 0, y: 0, label: `p${i}` }));
    expect(textsOf(map({ title: '', xLabel: '', yLabel: '', layers: [{ points }] }).markup, 'text')).toHaveLength(4);
  });

  it('gives a doubt once, in the verdict, and other warnings after it', () => {
    const reasons = [{ verdict: 'doubtful', message: 'too few views.' }];
    const { markup } = verdict({ verdict: 'doubtful', reasons, warnings: ['a row is cut off.', 'too few views.'] });
    expect(markup.replace(/<[^>]*>/g, '')).toBe('Verdict: doubtfulToo few views.Warning: a row is cut off.');
  });

  it.each([[[]], [[0, 0]], [[Number.NaN]], [[1.7e9, 1.7e9]], [[1e-30, Number.POSITIVE_INFINITY]]])(
    'plots %j',
    (values) => {
      const page = renderReport('', [
        chart({ ...axes, series: [{ y: values }] }),
        chart({ ...axes, y: { label: '', log: true }, series: [{ y: values, dots: true }] }),
        histogram({ title: '', label: '', values }),
        map({
          title: '',
          xLabel: '',
          yLabel: '',
          layers: [{ points: values.map((x) => ({ x, y: x, arrow: [0, 0] })) }],
        }),
      ]);
      expect(page).not.toMatch(/NaN|Infinity|undefined/);
    },
  );

  it('says when it cuts a table', () => {
    const rows = Array.from({ length: 250 }, (_, i) => [i]);
    expect(table('rows', ['n'], rows).markup).toContain('the first 200 of 250');
  });
});
