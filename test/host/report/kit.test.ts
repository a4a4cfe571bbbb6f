import { describe, expect, it } from 'vitest';
import { chart, histogram } from '../../../host/report/chart.js';
import { map } from '../../../host/report/map.js';
import { figures, heading, note, renderReport, table, warnings } from '../../../host/report/page.js';

const axes = { title: 'plot', x: { label: 'x' }, y: { label: 'y' } };
const pointsOf = (markup, kind) =>
  [...markup.match(new RegExp(`class="${kind}[^"]*" d="([^"]*)"`))[1].matchAll(/([ML])([\d.]+) ([\d.]+)/g)].map(
    ([, step, x, y]) => ({ step, x: Number(x), y: Number(y) }),
  );

describe('the report kit', () => {
  it('keeps every name as text', () => {
    const name = '"><script>alert(1)</script>';
    const page = renderReport(name, [
      heading(name),
      note(name),
      warnings([name]),
      figures([{ label: name, value: name, unit: name, detail: name }]),
      table(name, [name], [[name]]),
      chart({ title: name, x: { label: name }, y: { label: name }, series: [{ label: name, y: [1, 2] }] }),
      histogram({ title: name, label: name, values: [1] }),
      map({
        title: name,
        xLabel: name,
        yLabel: name,
        cells: { label: name, size: 1, values: [] },
        layers: [{ label: name, points: [{ x: 0, y: 0, label: name }] }],
      }),
    ]);
    expect(page).not.toMatch(/<script|https?:/);
    expect(page).toContain('<h2>&#34;&#62;&#60;script&#62;alert(1)');
  });

  it.each([
    ['line', false],
    ['dots', true],
  ])('thins a long series of %s, and keeps its one spike', (kind, dots) => {
    const y = Float64Array.from({ length: 50_000 }, (_, i) => (i === 31_337 ? 100 : Math.sin(i)));
    const points = pointsOf(chart({ ...axes, series: [{ y, dots }] }).markup, kind);
    expect(points.length).toBeLessThanOrEqual(3000);
    expect(points.filter((point) => point.y < 100)).toHaveLength(1);
  });

  it('spaces decades evenly on a log axis, and breaks the line at a zero', () => {
    const { markup } = chart({ ...axes, y: { label: 'y', log: true }, series: [{ y: [1, 10, 0, 100] }] });
    const [a, b, c] = pointsOf(markup, 'line');
    expect(a.y - b.y).toBeCloseTo(b.y - c.y, 0);
    expect([a.step, b.step, c.step]).toEqual(['M', 'L', 'M']);
  });

  it('draws a map at one scale on both axes, with y up', () => {
    const points = [
      { x: 0, y: 0 },
      { x: 10, y: 1 },
    ];
    const [a, b] = pointsOf(map({ title: '', xLabel: '', yLabel: '', layers: [{ points }] }).markup, 'dots');
    expect((b.x - a.x) / (a.y - b.y)).toBeCloseTo(10, 1);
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
