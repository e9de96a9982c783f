import type { Entry } from '../entry.js';

export const INTERSECT_DEMOS: Record<string, Entry> = {};
