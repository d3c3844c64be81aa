import fc from 'fast-check';
import { expect, test } from 'vitest';
import { endRecord, RecordBuffer, ROW, startRecord } from '../../src/sorting/records.js';
import { readRange, SortedRuns, writeRun } from '../../src/sorting/runs.js';
import { Spill } from '../../src/storage/spill.js';

const time = fc.tuple(
  fc.oneof(
    fc.integer({ min: -2, max: 2 }),
    fc.integer({ min: -7e10, max: 3e11 }),
    fc.constantFrom(-Infinity, Infinity),
  ),
  fc.constantFrom(0, 0, 1, 999_999_999),
);

test('ranges give every record once, in a stable order, wherever runs and memory end', () => {
  const runLists = fc.array(fc.array(time, { maxLength: 900, size: 'max' }), { maxLength: 6 });
  const property = fc.property(runLists, fc.nat(30_000), (lists, memoryBytes) => {
    const [spill, records] = [Spill.create(memoryBytes), new RecordBuffer()];
    let row = 0;
    const runs = lists.map((times) => {
      records.clear();
      for (const [seconds, nanos] of times)
        endRecord(records.data, startRecord(records.data, seconds, nanos, 0, row++));
      records.addAll();
      return writeRun(records, spill);
    });
    const rows = [...new SortedRuns(runs).ranges(1)].flatMap((range) =>
      [...readRange(range, records, spill)].map((start) => records.data.view.getInt32(start + ROW, true)),
    );
    spill.close();
    const all = lists.flat();
    const order = (a: number, b: number) =>
      all[a][0] === all[b][0] ? all[a][1] - all[b][1] : all[a][0] < all[b][0] ? -1 : 1;
    expect(rows).toEqual([...all.keys()].sort(order));
  });
  fc.assert(property, { seed: 5, numRuns: 60 });
});
