import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import protobuf from 'protobufjs';
import descriptor from 'protobufjs/ext/descriptor/index.js';
import { expect, test } from 'vitest';
import { protocolMessages } from '../../../src/spark/connect/protocol.js';
import { PYTHON } from './support.js';

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

test("every field has the number that Spark's own descriptors give it", () => {
  const theirs = new Map<string, number>();
  function list(prefix: string, messages) {
    for (const { name, field, nestedType } of messages) {
      for (const one of field) theirs.set(`${prefix}.${name}.${one.name}`, one.number);
      list(`${prefix}.${name}`, nestedType);
    }
  }
  const lines = execFileSync(PYTHON, [join(import.meta.dirname, 'descriptors.py')], { encoding: 'utf8' });
  for (const line of lines.trim().split('\n'))
    list('', descriptor.FileDescriptorProto.decode(Buffer.from(line, 'base64')).messageType);

  const fieldsOf = (space): protobuf.Field[] => [
    ...(space.fieldsArray ?? []),
    ...(space.nestedArray ?? []).flatMap(fieldsOf),
  ];
  const ours = fieldsOf(protocolMessages()).map(
    (field) => [`${field.parent!.fullName}.${snakeCase(field.name)}`, field.id] as const,
  );
  expect(ours.length).toBeGreaterThan(50);
  expect(ours).toEqual(ours.map(([name]) => [name, theirs.get(name)]));
});
