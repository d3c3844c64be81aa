/** The structs of the specification's parquet.thrift, under its names, with the fields that are used here. */
import { CompressionCodecs, ConvertedTypes, Encodings } from 'hyparquet/src/constants.js';
import { FieldRepetitionTypes, PageTypes, ParquetTypes } from 'hyparquet/src/constants.js';
import { binary, bool, encoded, enumOf, i32, i8, listOf, size32, size64, string, struct } from './thrift.js';
import type { ValueOf } from './thrift.js';

const Type = enumOf(ParquetTypes);
const Encoding = enumOf(Encodings);
const Empty = struct({});

const TimeType = struct({
  isAdjustedToUTC: [1, bool],
  unit: [2, struct({ MILLIS: [1, Empty], MICROS: [2, Empty], NANOS: [3, Empty] }), 'required'],
});

export const LogicalType = struct({
  STRING: [1, Empty],
  MAP: [2, Empty],
  LIST: [3, Empty],
  ENUM: [4, Empty],
  DECIMAL: [5, struct({ scale: [1, size32, 'required'], precision: [2, size32, 'required'] })],
  DATE: [6, Empty],
  TIME: [7, TimeType],
  TIMESTAMP: [8, TimeType],
  INTEGER: [10, struct({ bitWidth: [1, i8, 'required'], isSigned: [2, bool] })],
  UNKNOWN: [11, Empty],
  JSON: [12, Empty],
  UUID: [14, Empty],
  FLOAT16: [15, Empty],
  VARIANT: [16, Empty],
});

export const SchemaElement = struct({
  type: [1, Type],
  type_length: [2, size32],
  repetition_type: [3, enumOf(FieldRepetitionTypes)],
  name: [4, string, 'required'],
  num_children: [5, size32],
  converted_type: [6, enumOf(ConvertedTypes)],
  scale: [7, size32],
  precision: [8, size32],
  field_id: [9, i32],
  /** It stays encoded, so that an annotation which is newer than this code is written again without loss. */
  logicalType: [10, encoded('struct')],
});

export const Schema = listOf(SchemaElement);
export const EncodingList = listOf(Encoding);
export const Path = listOf(string);

export const Statistics = struct({
  max: [1, binary],
  min: [2, binary],
  null_count: [3, size64],
  distinct_count: [4, size64],
  max_value: [5, binary],
  min_value: [6, binary],
  is_max_value_exact: [7, bool],
  is_min_value_exact: [8, bool],
});

/** What is only copied stays encoded. */
export const ColumnMetaData = struct({
  type: [1, Type, 'required'],
  encodings: [2, encoded('list')],
  path_in_schema: [3, encoded('list')],
  codec: [4, enumOf(CompressionCodecs), 'required'],
  num_values: [5, size64, 'required'],
  total_uncompressed_size: [6, size64, 'required'],
  total_compressed_size: [7, size64, 'required'],
  key_value_metadata: [8, encoded('list')],
  data_page_offset: [9, size64, 'required'],
  dictionary_page_offset: [11, size64],
  statistics: [12, encoded('struct')],
  encoding_stats: [13, encoded('list')],
});

const ColumnChunk = struct({
  file_offset: [2, size64],
  meta_data: [3, ColumnMetaData],
});

export const RowGroup = struct({
  columns: [1, listOf(ColumnChunk), 'required'],
  total_byte_size: [2, size64],
  num_rows: [3, size64, 'required'],
  file_offset: [5, size64],
  total_compressed_size: [6, size64],
});

/** A value need not be text. */
export const KeyValues = listOf(struct({ key: [1, string, 'required'], value: [2, binary] }));

export const ColumnOrders = listOf(struct({ TYPE_ORDER: [1, Empty] }));

/** A writer encodes each row group when it ends, since that takes less memory. */
export const FileMetaData = struct({
  version: [1, i32],
  schema: [2, encoded('list'), 'required'],
  num_rows: [3, size64, 'required'],
  row_groups: [4, listOf(encoded('struct')), 'required'],
  key_value_metadata: [5, encoded('list')],
  created_by: [6, string],
  column_orders: [7, ColumnOrders],
});

export const PageHeader = struct({
  type: [1, enumOf(PageTypes)],
  uncompressed_page_size: [2, size32, 'required'],
  compressed_page_size: [3, size32, 'required'],
  crc: [4, i32],
  data_page_header: [
    5,
    struct({
      num_values: [1, size32, 'required'],
      encoding: [2, Encoding],
      definition_level_encoding: [3, Encoding],
      repetition_level_encoding: [4, Encoding],
    }),
  ],
  dictionary_page_header: [7, struct({ num_values: [1, size32, 'required'], encoding: [2, Encoding] })],
  data_page_header_v2: [
    8,
    struct({
      num_values: [1, size32, 'required'],
      encoding: [4, Encoding],
      definition_levels_byte_length: [5, size32, 'required'],
      repetition_levels_byte_length: [6, size32, 'required'],
      is_compressed: [7, bool],
    }),
  ],
});

export type LogicalType = ValueOf<typeof LogicalType>;
export type TimeType = ValueOf<typeof TimeType>;
export type SchemaElement = ValueOf<typeof SchemaElement>;
export type Statistics = ValueOf<typeof Statistics>;
export type ColumnMetaData = ValueOf<typeof ColumnMetaData>;
export type PageHeader = ValueOf<typeof PageHeader>;
