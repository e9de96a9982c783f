import { Command } from 'commander';

export const plateCommand = new Command('plate');
