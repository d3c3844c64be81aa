/** Makes one table of several files' columns. */
import { DataError, quote } from '../../../shared/errors.js';
import { typeName, type Field } from '../../../columns/types.js';
import { isLeaf, leavesOf, type Leaf, type SchemaNode } from '../schema.js';
import type { ParquetFile } from './spec.js';
import { commonType, dataTypeOf } from './types.js';

/** Equal for columns whose levels and physical values mean the same. */
export function layoutOf(node: SchemaNode): string {
  const { name, repetition, logical, physical, width } = node as Leaf;
  return `${JSON.stringify([name, repetition, logical, physical, width])}(${node.children.map(layoutOf)})`;
}

export function fieldsOf(files: readonly ParquetFile[]): Field[] {
  const firsts = new Map<unknown, ParquetFile>();
  for (const file of files) if (!firsts.has(file.columns)) firsts.set(file.columns, file);
  const layouts = [...firsts.values()];
  return files[0].columns.map(({ name }, index) => {
    // pyarrow gives a column that is all empty a type of its own.
    const [first = files[0], ...others] = layouts.filter(
      ({ columns }) => columns[index].logical.kind !== 'null',
    );
    const type = others.reduce((before, file) => {
      const own = dataTypeOf(file.columns[index]);
      const common = commonType(before, own);
      if (common) return common;
      throw new DataError(
        `has ${quote(name)} as ${typeName(own)}, and ${first.name} has it as ${typeName(before)}`,
        {
          file: file.name,
          remedy:
            'first write each odd file again on its own, with --types to give it the type of the others',
        },
      );
    }, dataTypeOf(first.columns[index]));
    return { name, type };
  });
}

/** The layout that a flat column would have if it could be empty. */
export function nullableLayoutOf(node: SchemaNode): string {
  return layoutOf(
    isLeaf(node) && node.repetition === 'REQUIRED' ? { ...node, repetition: 'OPTIONAL' } : node,
  );
}

export function uniformityOf(files: readonly ParquetFile[], layout = layoutOf): boolean[] {
  const kinds = [...new Map(files.map((file) => [JSON.stringify(file.calendar), file])).values()];
  const layouts = [...new Set(files.map(({ columns }) => columns))];
  return files[0].columns.map(
    (first, index) =>
      layouts.every((columns) => layout(columns[index]) === layout(first)) &&
      (kinds.length === 1 || !holdsDates(first)),
  );
}

/** Whether the file's calendar bears on it. */
export function holdsDates(node: SchemaNode): boolean {
  return leavesOf(node).some(
    ({ logical }) => logical.kind === 'date' || (logical.kind === 'timestamp' && logical.isUtc),
  );
}
