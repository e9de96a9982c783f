import { loadModel, type Detail, type LoadOptions, type Model } from 'patchloom';
import { rounded } from '../../src/errors.js';
import { STAGES } from '../../src/gpu/passes.js';
import { Camera } from '../../src/render/camera.js';
import { openDevice } from '../device.js';
import { firstValues } from '../entry.js';
import { BUILT_IN } from '../models.js';
import { element, show, showError } from '../page.js';
import { measurePasses, type Figures, type Trial } from './measure.js';

const COLUMNS: [heading: string, cell: (figures: Figures) => string][] = [
  ['vertices', ({ vertices, coarsened }) => vertices.toLocaleString('en') + (coarsened ? ' (coarsened)' : '')],
  ['% of store-only', ({ share }) => (100 * share).toFixed(1)],
  ['frame', ({ milliseconds }) => milliseconds.toPrecision(3)],
  ...STAGES.map((stage): (typeof COLUMNS)[number] => [stage, ({ passes }) => passes[stage]?.toFixed(3) ?? '']),
  ['B/patch', ({ bytesPerPatch }) => bytesPerPatch.toFixed(0)],
  ['B/triangle', ({ bytesPerTriangle }) => bytesPerTriangle.toFixed(0)],
];
const HEADINGS = ['detail', 'threads', 'vertex', ...COLUMNS.map(([heading]) => heading)];

const form = element<HTMLFormElement>('settings');
const field = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;

function addRow(section: string, tag: 'th' | 'td', cells: string[]): void {
  const row = element<HTMLTableSectionElement>(section).insertRow();
  row.append(...cells.map((textContent) => Object.assign(document.createElement(tag), { textContent })));
}

async function chosenModel(): Promise<[name: string, model: Model]> {
  const [file, demo] = [field('file').files?.[0], field('demo').value];
  const options = (field('surface').value ? { surface: field('surface').value } : {}) as LoadOptions;
  if (file) return [file.name, await loadModel(await file.arrayBuffer(), { ...options, name: file.name })];
  const { load, controls } = BUILT_IN[demo];
  return [demo, await load(options, firstValues(controls))];
}

function detailsFor(model: Model): [label: string, detail: Detail, isAnimated: boolean][] {
  const [rate, tolerance] = [field('rate').valueAsNumber, field('tolerance').valueAsNumber || 1e-4 * model.size];
  const camera = new Camera();
  camera.frame(model, 16 / 9);
  const view: Detail = { pixels: 0.5, viewProjection: camera.viewProjection(16 / 9), viewport: [1920, 1080] };
  const all: ReturnType<typeof detailsFor> = [
    [`rate ${rate}`, { rate }, false],
    [`tolerance ${rounded(tolerance)}`, { tolerance }, false],
    ['0.5 px at 1080p', view, false],
    [`rate ${rate}, animated`, { rate }, true],
  ];
  return all.filter(([, , isAnimated]) => model.linear || !isAnimated);
}

async function run(): Promise<void> {
  const [device, [name, model]] = await Promise.all([openDevice(), chosenModel()]);
  device.addEventListener('uncapturederror', ({ error }) => show('error', `WebGPU: ${error.message}`));
  const { vendor, architecture, description } = device.adapterInfo;
  const clock = device.features.has('timestamp-query') ? "the GPU's clock" : 'waiting';
  const adapter = [vendor, architecture, description].join(' ').trim();
  show('model', `${name}, ${model.patchCount} patches, on ${adapter}. Milliseconds, by ${clock}.`);
  const kernels: Required<Pick<Trial, 'threadShape' | 'vertexFormat'>>[] = [
    { threadShape: 'rows', vertexFormat: 'full' },
    { threadShape: 'vertices', vertexFormat: 'full' },
    { threadShape: 'rows', vertexFormat: 'compact' },
    { threadShape: 'vertices', vertexFormat: 'compact' },
  ];
  try {
    for (const [label, detail, isAnimated] of detailsFor(model)) {
      for (const kernel of kernels.slice(0, 'rate' in detail && !isAnimated ? 4 : 2)) {
        show('status', `Measuring ${label}…`);
        const trial = { ...kernel, isAnimated, rounds: field('rounds').valueAsNumber };
        const figures = await measurePasses(device, model, detail, trial);
        addRow('rows', 'td', [label, ...Object.values(kernel), ...COLUMNS.map(([, cell]) => cell(figures))]);
      }
    }
  } finally {
    device.destroy();
  }
}

addRow('headings', 'th', HEADINGS);
field('demo').append(...Object.entries(BUILT_IN).map(([name, { label }]) => new Option(label, name, name === 'rope')));
form.reset();
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  field('run').disabled = true;
  element('rows').replaceChildren();
  show('error', '');
  show('status', 'Loading…');
  await run().catch(showError);
  show('status', element('error').textContent ? '' : 'Done.');
  field('run').disabled = false;
});
field('copy').addEventListener('click', () => {
  const rows = Array.from(element<HTMLTableElement>('table').rows, ({ cells }) =>
    Array.from(cells, (cell) => cell.textContent).join('\t'),
  );
  navigator.clipboard.writeText([element('model').textContent, ...rows].join('\n')).catch(showError);
});
