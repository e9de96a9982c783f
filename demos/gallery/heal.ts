import type { Entry } from '../entry.js';

export const HEAL_DEMOS: Record<string, Entry> = {};
