#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { PatchloomError } from '../errors.js';
import { convertCommand } from './convert.js';
import { inspectCommand } from './inspect.js';
import { healCommand } from './heal.js';
import { intersectCommand } from './intersect.js';
import { offsetCommand } from './offset.js';
import { plateCommand } from './plate.js';
import { meshCommand } from './mesh.js';
import { renderCommand } from './render.js';
import { printableLines, report, say } from './terminal.js';
import { viewCommand } from './view.js';

const [SUCCESS, BAD_INPUT, BAD_USAGE] = [0, 1, 2];

async function run(): Promise<number> {
  const program = new Command('patchloom').description(manifest.description).version(manifest.version).exitOverride();
  program.configureOutput({ outputError: (text, write) => write(printableLines(text)) });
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
  try {
    await program.parseAsync();
    return SUCCESS;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? SUCCESS : BAD_USAGE;
    if (!(error instanceof PatchloomError)) throw error;
    say(`error: ${error.message}`);
    if (process.argv.includes('--json')) report(true, { error: { code: error.code, message: error.message } });
    return BAD_INPUT;
  }
}

const status = await run();
// Dawn would keep the process alive, so it ends here, once all output has been taken.
process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
