const MINUS: u8 = 0x2d;
const ZEROS: u64 = 0x3030303030303030;
const ONES: u64 = 0x0101010101010101;
const HIGH_BITS: u64 = 0x8080808080808080;
const SAFE_DIGITS = 15;

/**
 * Reads digits with at most one mark and a leading minus. A row's state is 0 when it is anything else, which is left to
 * the caller; 1 when it has a leading zero or lacks digits on one side of its mark; else 1 more than its whole digits.
 * Returns the number of zeros.
 */
export function readNumbers(
  text: i32,
  starts: i32,
  ends: i32,
  count: i32,
  mark: u8,
  units: i32,
  scales: i32,
  states: i32,
): i32 {
  const marks = <u64>mark * ONES;
  let left = 0;
  for (let row = 0; row < count; row++) {
    const end = text + load<i32>(ends + (row << 2));
    let start = text + load<i32>(starts + (row << 2));
    const isNegative = load<u8>(start) === MINUS;
    start += <i32>isNegative;
    const length = end - start;
    let value: u64 = 0;
    let whole = length;
    let isValid = length > 0;
    if (length <= 8) {
      // All eight bytes at once, since a loop would mispredict its end whenever the length changes.
      const word = load<u64>(start);
      const differences = word ^ marks;
      whole = min(length, (<i32>ctz((differences - ONES) & ~differences & HIGH_BITS)) >> 3);
      const below = select<u64>(<u64>-1, ((<u64>1) << (whole << 3)) - 1, whole === 8);
      const digitCount = length - <i32>(whole < length);
      const digits = (((word & below) | ((word >> 8) & ~below)) ^ ZEROS) << ((8 - digitCount) << 3);
      isValid = digitCount > 0 && (((digits + 0x7676767676767676) | digits) & HIGH_BITS) === 0;
      value = inline.always(valueOf(digits));
    } else {
      isValid = length <= SAFE_DIGITS + 1;
      for (let at = start; isValid && at < end; at++) {
        const digit = <u32>load<u8>(at) - 0x30;
        if (digit <= 9) value = value * 10 + digit;
        else if (load<u8>(at) === mark && whole === length) whole = at - start;
        else isValid = false;
      }
      if (whole > SAFE_DIGITS) isValid = false;
    }
    const isUsual =
      (<i32>(whole > 0)) &
      (<i32>(whole !== length - 1)) &
      ((<i32>(whole === 1)) | (<i32>(load<u8>(start) !== 0x30)));
    store<f64>(
      units + (row << 3),
      <f64>select<i64>(select<i64>(-(<i64>value), <i64>value, isNegative), 0, isValid),
    );
    store<i32>(scales + (row << 2), select(max(0, length - whole - 1), 0, isValid));
    store<u8>(states + row, select(1 + isUsual * whole, 0, isValid));
    left += <i32>!isValid;
  }
  return left;
}

/** Eight digits' values, the first in the lowest byte. */
function valueOf(digits: u64): u64 {
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
  const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
  return (fours * 10000 + (fours >> 32)) & 0xffffffff;
}
