import { Command } from 'commander';

export const offsetCommand = new Command('offset');
