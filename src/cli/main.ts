#!/usr/bin/env node
import { CommanderError } from 'commander';
import { PatchloomError } from '../errors.js';
import { program } from './program.js';
import { report, say } from './terminal.js';

const [SUCCESS, BAD_INPUT, BAD_USAGE] = [0, 1, 2];

async function run(): Promise<number> {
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
