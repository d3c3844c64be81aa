import { MAX_PRECISION, type Column } from '../../../columns/types.js';
import type { Notify } from '../../../shared/account.js';
import { DataError, quote } from '../../../shared/errors.js';

/** Parquet sets no limit, but Arrow's widest decimal has so many digits. */
const MAX_READABLE_PRECISION = 76;

/** An exact total of text such as `1e-100` has more digits than other programs read. */
export function checkWideDecimals(columns: readonly Column[], notify: Notify): void {
  for (const { name, type } of columns) {
    const precision = type.kind === 'decimal' ? (type.precision ?? 0) : 0;
    if (precision <= MAX_PRECISION) continue;
    const remedy = `round it with --types ${quote(`${name}:double`)}`;
    if (precision > MAX_READABLE_PRECISION) {
      throw new DataError(`has ${precision} digits, more than other programs read from Parquet`, {
        column: name,
        remedy,
      });
    }
    notify({
      level: 'note',
      text: `${quote(name)} has ${precision} digits, and Spark and Polars read only ${MAX_PRECISION}; for them, ${remedy}`,
    });
  }
}
