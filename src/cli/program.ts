import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { convertCommand } from './convert.js';
import { inspectCommand } from './inspect.js';
import { healCommand } from './heal.js';
import { intersectCommand } from './intersect.js';
import { offsetCommand } from './offset.js';
import { plateCommand } from './plate.js';
import { meshCommand } from './mesh.js';
import { renderCommand } from './render.js';
import { printableLines } from './terminal.js';
import { viewCommand } from './view.js';

export const program = new Command('patchloom')
  .description(manifest.description)
  .version(manifest.version)
  .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
  .exitOverride();

for (const command of [
  viewCommand,
  meshCommand,
  renderCommand,
  inspectCommand,
  convertCommand,
  intersectCommand,
  offsetCommand,
  healCommand,
  plateCommand,
])
  program.addCommand(command.exitOverride());
