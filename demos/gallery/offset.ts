import type { Entry } from '../entry.js';

export const OFFSET_DEMOS: Record<string, Entry> = {};
