import type { CadFormat, LoadOptions, MeshFormat, Model } from 'patchloom';
import { Pane, type FolderApi } from 'tweakpane';
import { SHADINGS, type Shading } from '../src/render/shading.js';
import type { Control, Values } from './entry.js';

type Method = NonNullable<LoadOptions['surface']>;

export const settings = {
  tool: 'look' as (typeof CHOICES.tool)[number],
  method: 'catmull-clark' as Method,
  sharpness: 10,
  format: 'glb' as MeshFormat | CadFormat,
  detail: 'pixels' as (typeof CHOICES.detail)[number],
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

export const CHOICES = {
  shading: SHADINGS,
  detail: ['pixels', 'tolerance', 'rate'],
  tool: ['look', 'points', 'creases', 'faces'],
} as const;
/** The first of each is the default. */
const METHODS: Record<string, Method[]> = {
  cage: ['catmull-clark', 'catmull-clark-c2', 'gregory', 'minimum-norm', 'local-g1', 'local-g2'],
  network: ['nbg', 'gregory', 'cover', 'tension', 'sketch', 'local-g1', 'local-g2'],
};

/** The detail that the settings ask for where there is no view to go by. */
export const detailInSpace = ({ size }: Model): { rate: number } | { tolerance: number } =>
  settings.detail === 'rate' ? { rate: settings.rate } : { tolerance: 10 ** settings.power * size };

/** Takes the page's query, such as ?shading=zebra&tool=points, as the first settings. */
export function readQuery(query: URLSearchParams): void {
  for (const [name, values] of Object.entries(CHOICES)) {
    if ((values as readonly unknown[]).includes(query.get(name))) Object.assign(settings, { [name]: query.get(name) });
  }
}

interface Panel {
  /** Shows changes that were made from code. */
  refresh(): void;
  /** Lists the methods for a kind of input, with the one that its options name. */
  offer(kind: string, options: LoadOptions): void;
  /** Shows a demo's own controls, which change `values`. */
  offerControls(controls: Record<string, Control>, values: Values, onMove: () => void): void;
}

type Action = 'undo' | 'redo' | 'open' | 'save' | 'export' | 'frame';
const named = (values: readonly string[]): { text: string; value: string }[] =>
  values.map((value) => ({ text: value, value }));

export function createPanel(
  container: HTMLElement,
  onChange: (setting: Setting) => void,
  actions: Record<Action, () => void>,
): Panel {
  const pane = new Pane({ container, title: 'Settings', expanded: innerWidth > 600 });
  const [edit, view, file] = ['Edit', 'View', 'File'].map((title) => pane.addFolder({ title }));
  const bind = (folder: FolderApi, setting: Setting, params: Parameters<Pane['addBinding']>[2] = {}) => {
    const binding = folder.addBinding(settings, setting, params);
    binding.element.dataset.setting = setting;
    binding.element.querySelector('input, select')?.setAttribute('aria-label', binding.label ?? setting);
    return binding.on('change', () => {
      showRelevant();
      onChange(setting);
    });
  };
  const button = (folder: FolderApi, action: Action, title: string): void => {
    folder.addButton({ title }).on('click', actions[action]).element.dataset.action = action;
  };

  bind(edit, 'tool', { options: named(CHOICES.tool) });
  const sharpness = bind(edit, 'sharpness', { min: 0.5, max: 10, step: 0.5 });
  button(edit, 'undo', 'Undo');
  button(edit, 'redo', 'Redo');
  bind(view, 'shading', { options: named(SHADINGS) });
  bind(view, 'detail', {
    options: { 'error on screen': 'pixels', 'error in space': 'tolerance', 'uniform rate': 'rate' },
  });
  const sliders = {
    pixels: bind(view, 'pixels', { min: 0.1, max: 8, step: 0.05 }),
    tolerance: bind(view, 'power', { label: 'size × 10^', min: -5, max: -1, step: 0.1 }),
    rate: bind(view, 'rate', { min: 1, max: 64, step: 1 }),
  };
  const labels = {
    cage: 'cage, curves',
    edges: 'continuity',
    ripples: 'displace',
    frozen: 'freeze view',
    orthographic: 'orthographic',
    spin: 'spin',
    animate: 'animate',
  };
  for (const [setting, label] of Object.entries(labels)) bind(view, setting as Setting, { label });
  button(view, 'frame', 'Frame the model');
  button(file, 'open', 'Open…');
  button(file, 'save', 'Save');
  bind(file, 'format', { options: named(['glb', 'obj', 'stl', 'ply', 'step', 'iges']) });
  button(file, 'export', 'Export');

  function showRelevant(): void {
    for (const [detail, slider] of Object.entries(sliders)) slider.hidden = detail !== settings.detail;
    sharpness.hidden = settings.tool !== 'creases';
  }
  showRelevant();
  let offered: { kind: string; list?: { dispose(): void } } | undefined;
  let shape: FolderApi | undefined;
  return {
    refresh: () => pane.refresh(),
    offerControls(controls, values, onMove) {
      shape?.dispose();
      shape = Object.keys(controls).length > 0 ? pane.addFolder({ title: 'Shape', index: 0 }) : undefined;
      for (const [key, control] of Object.entries(controls)) {
        const params = 'choices' in control ? { label: control.label, options: named(control.choices) } : control;
        const { element } = shape!
          .addBinding(values, key, { ...params, label: control.label ?? key })
          .on('change', onMove);
        element.dataset.control = key;
        element.querySelector('input, select')?.setAttribute('aria-label', control.label ?? key);
      }
    },
    offer(kind, { surface = METHODS[kind]?.[0] }) {
      if (offered?.kind === kind && settings.method === surface) return;
      offered?.list?.dispose();
      settings.method = surface;
      offered = { kind, list: METHODS[kind] && bind(edit, 'method', { index: 0, options: named(METHODS[kind]) }) };
    },
  };
}
