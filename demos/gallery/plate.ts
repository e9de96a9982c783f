import type { Entry } from '../entry.js';

export const PLATE_DEMOS: Record<string, Entry> = {};
