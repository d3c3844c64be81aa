/** Rows as bytes and back, by their levels and physical values, so that a sort changes no type and no value. */
import { stringify } from 'csv-stringify/sync';
import type { Rows } from '../../../columns/batch.js';
import type { RowCodec } from '../../../columns/blocks.js';
import { Scratch } from '../../../columns/scratch.js';
import { textOf } from '../../../columns/text.js';
import { textAt, type TextEntries, type TextVector, type Vector } from '../../../columns/vectors.js';
import { findZone } from '../../../dates/zone.js';
import { isLeaf, leavesOf, type Leaf, type SchemaNode } from '../schema.js';
import { LeafUnpacker, packRows, unpackRows } from './leaf-rows.js';
import { nestedTexts } from './nested.js';
import type { ParquetRows, ParquetSpec, Stored } from './spec.js';
import { cellsOf, vectorOf } from './vectors.js';

/** It holds the columns that all files store alike. The others have no one form to keep. */
export class ParquetCodec implements RowCodec {
  /** For each column, the form that allows empty values if any file's does. */
  readonly columns: readonly SchemaNode[];
  private readonly leaves: { column: number; position: number; leaf: Leaf }[];
  private readonly unpackers: LeafUnpacker[];

  constructor(readonly spec: ParquetSpec) {
    const layouts = [...new Set(spec.files.map(({ columns }) => columns))];
    this.columns = spec.fields.map(
      (_, at) => (layouts.find((own) => own[at].repetition !== 'REQUIRED') ?? layouts[0])[at],
    );
    this.leaves = this.columns.flatMap((node, column) =>
      this.holds(column) ? leavesOf(node).map((leaf, position) => ({ column, position, leaf })) : [],
    );
    this.unpackers = this.leaves.map(({ leaf }) => new LeafUnpacker(leaf));
  }

  holds(column: number): boolean {
    return this.spec.isAlike[column] === true;
  }

  pack(rows: Rows, scratch: Scratch): TextEntries {
    const { count, columns } = rows as ParquetRows;
    const sources = this.leaves.map(({ column, position, leaf }) => ({
      leaf,
      stored: (rows as ParquetRows).stored(leavesOf(columns[column])[position]),
    }));
    return packRows(sources, count, scratch);
  }

  unpack(entries: TextEntries, take: (rows: Rows) => boolean): void {
    take(new UnpackedRows(this, unpackRows(entries, this.unpackers), entries.count));
  }
}

class UnpackedRows implements Rows, Pick<ParquetRows, 'columns' | 'stored'> {
  readonly columns: readonly SchemaNode[];
  private texts: (TextVector | undefined)[] | undefined;

  constructor(
    private readonly codec: ParquetCodec,
    private readonly leaves: ReadonlyMap<Leaf, Stored>,
    readonly count: number,
  ) {
    this.columns = codec.columns;
  }

  stored(leaf: Leaf): Stored {
    return this.leaves.get(leaf)!;
  }

  column(index: number, scratch: Scratch): Vector {
    const { fields, files, zoneId } = this.codec.spec;
    const [node, { calendar }] = [this.columns[index], files[0]];
    if (!isLeaf(node) || node.repetition === 'REPEATED')
      return nestedTexts(this, node, calendar, findZone(zoneId)!);
    return vectorOf(
      cellsOf(this.stored(node), node, this.count, scratch),
      node,
      fields[index].type,
      calendar,
      scratch,
    );
  }

  lineOf(row: number): number {
    return row;
  }

  textOf(row: number): string {
    const { fields, zoneId } = this.codec.spec;
    const [scratch, style] = [new Scratch(), { zone: findZone(zoneId)! }];
    this.texts ??= fields.map(({ type }, index) =>
      this.codec.holds(index)
        ? textOf(this.column(index, scratch), type, this.count, scratch, style)
        : undefined,
    );
    return stringify([this.texts.map((texts) => texts && textAt(texts, row))], { eof: false });
  }
}
