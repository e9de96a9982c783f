import type { Codec } from '../codec.js';

export const SKETCH_CODECS: Record<string, Codec> = {};
