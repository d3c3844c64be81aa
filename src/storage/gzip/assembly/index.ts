// The loops that unpack gzip, in AssemblyScript. An instance holds the state of one stream.
export { beginInflate, inflate } from './blocks';
export { inflatedBit, inflatedEnd } from './position';
export { foldChecksum } from './checksum';
