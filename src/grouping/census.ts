import { hashOf } from '../columns/span-set.js';
import { viewOf } from '../columns/vectors.js';
import type { Groups } from './groups.js';
import type { Spans } from './spans.js';

const CENSUS_BITS = 20;

/**
 * Tells when a thread has met more groups than the main one holds, by marking a bit for the hash of each. That decides
 * only which thread writes a run, and never a result.
 */
export class GroupCensus {
  private readonly marks = new Int32Array(1 << (CENSUS_BITS - 5));
  private marked = 0;
  private met = 0;

  constructor(private readonly maxGroups: number) {}

  findsMany({ periods, series, keys }: Groups): boolean {
    // So many cannot be too many, even if none is there twice.
    if ((this.met += series.length) <= this.maxGroups) return false;
    if (this.marked <= this.maxGroups) this.marked += mark(this.marks, periods, series, hashesOf(keys));
    return this.marked > this.maxGroups;
  }
}

function hashesOf({ bytes, bounds }: Spans): Int32Array {
  const view = viewOf(bytes);
  const hashes = new Int32Array(bounds.length - 1);
  for (let code = 0; code < hashes.length; code++)
    hashes[code] = hashOf(view, bounds[code], bounds[code + 1]);
  return hashes;
}

/** Returns how many of the marks are new. */
function mark(marks: Int32Array, periods: Float64Array, series: Int32Array, hashes: Int32Array): number {
  let added = 0;
  for (let index = 0; index < series.length; index++) {
    const bit = Math.imul((periods[index] | 0) ^ hashes[series[index]], 0x9e3779b1) >>> (32 - CENSUS_BITS);
    added += (~marks[bit >> 5] >>> (bit & 31)) & 1;
    marks[bit >> 5] |= 1 << (bit & 31);
  }
  return added;
}
