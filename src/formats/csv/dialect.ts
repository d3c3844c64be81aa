/** How a file writes its rows. */
export interface Dialect {
  /** One ASCII character. */
  readonly delimiter: string;
  /** That of the header. Rows may end in any. */
  readonly lineEnd: string;
  readonly bom: boolean;
  /** That of the bytes as they reach the scanner, so `utf-8` for a file in UTF-16. */
  readonly encoding: string;
  readonly isEncodingGuessed: boolean;
  /** Spaces follow the separators, and a quote may follow them. */
  readonly isSpaced: boolean;
  readonly decimalMark: '.' | ',';
  /** Numbers in the first rows have the decimal mark, which is otherwise the point for want of another. */
  readonly showsDecimalMark?: boolean;
  /** Another input of the same table suggests the other mark. */
  readonly isMarkDisputed?: boolean;
}

/** What the start of a file says about it. */
export interface Layout {
  readonly dialect: Dialect;
  /** Trimmed, and all different. */
  readonly names: readonly string[];
  /** The header's cells as written. */
  readonly rawNames?: readonly Uint8Array[];
  /** The line after the header, counted from 1. */
  readonly firstLine: number;
  /** The lines above the header. */
  readonly skippedRows: number;
  readonly hasTrailingSeparator: boolean;
}

export const PLAIN_DIALECT: Dialect = {
  delimiter: ',',
  lineEnd: '\n',
  bom: false,
  encoding: 'utf-8',
  isEncodingGuessed: false,
  isSpaced: false,
  decimalMark: '.',
};
