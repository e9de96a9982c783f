import { Command } from 'commander';

export const intersectCommand = new Command('intersect');
