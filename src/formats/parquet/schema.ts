import type { FieldRepetitionType, ParquetType } from 'hyparquet';
import { FieldRepetitionTypes, ParquetTypes } from 'hyparquet/src/constants.js';
import { check } from './damage.js';
import { logicalTypeOf, type LogicalType } from './logical-type.js';
import { sizeOf, stringOf, type Thrift } from './thrift.js';

/** A column, or a part of a nested one. Plain data. */
export interface SchemaNode {
  readonly name: string;
  readonly repetition: FieldRepetitionType;
  readonly logical: LogicalType;
  /** The levels at which it is present and at which it repeats. For a leaf they are the column's highest. */
  readonly definitionLevel: number;
  readonly repetitionLevel: number;
  readonly children: readonly SchemaNode[];
  /** Its SchemaElement as stored, to be written again without loss. */
  readonly element: Thrift;
}

/** A node that holds values. */
export interface Leaf extends SchemaNode {
  readonly physical: ParquetType;
  /** The bytes of one decoded value: 1 for BOOLEAN, and 0 for BYTE_ARRAY, whose values vary. */
  readonly width: number;
  /** The position of its chunk in each row group. */
  readonly chunk: number;
  readonly path: readonly string[];
}

const MAX_DEPTH = 200;
const WIDTHS = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8, BYTE_ARRAY: 0 };

export function isLeaf(node: SchemaNode): node is Leaf {
  return 'physical' in node;
}

export function leavesOf(node: SchemaNode): Leaf[] {
  return isLeaf(node) ? [node] : node.children.flatMap(leavesOf);
}

/** The top-level columns of a footer's schema, which lists its tree depth first. */
export function readSchema(elements: readonly Thrift[]): SchemaNode[] {
  let next = 1;
  let chunks = 0;

  function childrenOf(group: Thrift, path: string[], definition: number, repetition: number): SchemaNode[] {
    const children: SchemaNode[] = [];
    for (let left = sizeOf(group.field_5 ?? 0); left > 0; left--) {
      check(next < elements.length && path.length < MAX_DEPTH, 'its schema is not a tree');
      children.push(nodeOf(elements[next++], path, definition, repetition));
    }
    return children;
  }

  function nodeOf(element: Thrift, above: string[], definition: number, repeats: number): SchemaNode | Leaf {
    const name = stringOf(element.field_4);
    const path = [...above, name];
    const repetition = FieldRepetitionTypes[sizeOf(element.field_3)];
    check(repetition, 'its schema has an unknown repetition');
    const definitionLevel = definition + (repetition === 'REQUIRED' ? 0 : 1);
    const repetitionLevel = repeats + (repetition === 'REPEATED' ? 1 : 0);
    const node = { name, repetition, definitionLevel, repetitionLevel, element: detached(element) };
    if (element.field_5 || element.field_1 === undefined) {
      const children = childrenOf(element, path, definitionLevel, repetitionLevel);
      return { ...node, logical: logicalTypeOf(element, undefined, 0), children };
    }
    const physical = ParquetTypes[sizeOf(element.field_1)];
    check(physical, 'its schema has an unknown type');
    const width = physical === 'FIXED_LEN_BYTE_ARRAY' ? sizeOf(element.field_2) : WIDTHS[physical];
    check(width > 0 || physical === 'BYTE_ARRAY', 'its schema has values of no length');
    const logical = logicalTypeOf(element, physical, width);
    return { ...node, logical, children: [], physical, width, chunk: chunks++, path };
  }

  check(elements.length > 0, 'it has no schema');
  const columns = childrenOf(elements[0], [], 0, 0);
  check(next === elements.length, 'its schema is not a tree');
  return columns;
}

/** Names are views of the whole footer, which would otherwise be kept, and copied to every thread. */
function detached(struct: Thrift): Thrift {
  return Object.fromEntries(
    Object.entries(struct)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [
        key,
        value instanceof Uint8Array ? value.slice() : value.constructor === Object ? detached(value) : value,
      ]),
  );
}

/** What a list holds, or a map's entry, also in the layouts of older writers. Undefined for any other group. */
export function elementOf({
  logical,
  children,
  name,
}: SchemaNode): { node: SchemaNode; isEntry: boolean } | undefined {
  const [repeated] = children;
  if (children.length !== 1 || repeated.repetition !== 'REPEATED') return undefined;
  if (logical.kind !== 'list' && logical.kind !== 'map') return undefined;
  const fields = repeated.children;
  if (logical.kind === 'map' && fields.length === 2) return { node: repeated, isEntry: true };
  const isWrapper =
    fields.length === 1 &&
    fields[0].repetition !== 'REPEATED' &&
    repeated.name !== 'array' &&
    repeated.name !== `${name}_tuple`;
  return { node: isWrapper ? fields[0] : repeated, isEntry: false };
}

/** The node's SchemaElements, depth first. */
export function elementsOf(node: SchemaNode): Thrift[] {
  return [node.element, ...node.children.flatMap(elementsOf)];
}
