import { Pane } from 'tweakpane';
import { SHADINGS, type Shading } from '../src/render/shading.js';
import { BUILT_IN } from './models.js';

export const OWN_FILE = 'file';

export const settings = {
  model: 'lantern',
  detail: 'pixels' as 'pixels' | 'tolerance' | 'rate',
  pixels: 0.5,
  /** The tolerance is this power of ten times the model's size. */
  power: -3,
  rate: 8,
  shading: 'lit' as Shading,
  cage: false,
  edges: false,
  ripples: false,
  frozen: false,
  orthographic: false,
  spin: false,
  animate: true,
};

export type Setting = keyof typeof settings;

/** Takes the page's query, such as ?model=shell&shading=zebra, as the first settings. */
export function readQuery(query: URLSearchParams): void {
  const choices = { model: Object.keys(BUILT_IN), shading: SHADINGS, detail: ['pixels', 'tolerance', 'rate'] };
  for (const [name, values] of Object.entries(choices)) {
    if ((values as readonly unknown[]).includes(query.get(name))) Object.assign(settings, { [name]: query.get(name) });
  }
}

/** Builds the panel, and returns a function that shows changes made from code. */
export function createPanel(
  container: HTMLElement,
  onChange: (setting: Setting) => void,
  buttons: Record<string, () => void>,
): () => void {
  const pane = new Pane({ container, title: 'Settings', expanded: innerWidth > 600 });
  const bind = (setting: Setting, params: Parameters<Pane['addBinding']>[2] = {}): { hidden: boolean } => {
    const binding = pane.addBinding(settings, setting, params);
    binding.element.dataset.setting = setting;
    return binding.on('change', () => {
      showSliders();
      onChange(setting);
    });
  };
  const models = Object.entries(BUILT_IN).map(([value, { label }]) => ({ text: label, value }));
  bind('model', { options: [...models, { text: 'Your file', value: OWN_FILE }] });
  bind('shading', { options: SHADINGS.map((value) => ({ text: value, value })) });
  bind('detail', { options: { 'error on screen': 'pixels', 'error in space': 'tolerance', 'uniform rate': 'rate' } });
  const sliders = {
    pixels: bind('pixels', { min: 0.1, max: 8, step: 0.05 }),
    tolerance: bind('power', { label: 'size × 10^', min: -5, max: -1, step: 0.1 }),
    rate: bind('rate', { min: 1, max: 64, step: 1 }),
  };
  bind('cage', { label: 'cage, curves' });
  bind('edges', { label: 'continuity' });
  bind('ripples', { label: 'displace' });
  bind('frozen', { label: 'freeze view' });
  bind('orthographic');
  bind('spin');
  bind('animate');
  for (const [title, onClick] of Object.entries(buttons)) pane.addButton({ title }).on('click', onClick);

  function showSliders(): void {
    for (const [detail, slider] of Object.entries(sliders)) slider.hidden = detail !== settings.detail;
  }
  showSliders();
  return () => pane.refresh();
}
