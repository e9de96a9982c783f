import { Command } from 'commander';

export const healCommand = new Command('heal');
