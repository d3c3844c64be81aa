// The loops over bytes that profiles showed to matter, in AssemblyScript. Arguments named for arrays are addresses.
export { begin, lines, oddRowCount, sawEscape, scan } from './scan';
export { cellSpans, distinctCells, hasEmptySpan, haveVisibleEdges, zeroDigits } from './spans';
export { beginDates, offsetChangedDay, offsetCount, timedCount, unreadCount } from './date-cells';
export { readIsoDates } from './read-iso-dates';
export { readPatternDates } from './read-pattern-dates';
export { readDayCounts, readEpochCounts, splitEpochCounts } from './read-date-counts';
export { readNumbers, seenScales, seenStates } from './read-numbers';
export { writeDates, writeDoubles, writeInts, writeTimestamps, writeUnits } from './write-values';
export { gatherSpans, highest, join, lowest, measureSpans, patchSpans } from './join';
export { addOffsets, areMicrosWithin, daysOfSeconds, splitCounts, splitLargeCounts } from './instants';
export { quoteCells, quoteCsvCells } from './quote';
export { joinParts } from './join-parts';
export { listThriftFields } from './thrift';
export { measureLeaf, packLeaf, spaceRows, unpackedValues, unpackLeaf } from './leaf-rows';
export { findPlainTexts, gatherPlainTexts, listPlainTexts, writePlainTexts } from './plain-texts';
export { snappyLongs } from './snappy-longs';
export { unsnappy } from './unsnappy';
export {
  findByteExtremes,
  findExtremes,
  findFloatExtremes,
  greatest,
  packHybrid,
  packMicros,
  packRepeated,
  packUnits,
} from './parquet-values';
export { formatTimes } from './format-times';
export { unpackHybrid } from './unpack-hybrid';
export { countEqual, flagZeros, gatherWords, orderByKey, pickPresent, translateCodes } from './picks';
export { dropOutside, listKept } from './filters';
export { countParts, dealSpans, placeValues, scatterCodes, scatterWords } from './deal-values';
export { dealRecords } from './deal';
export { findKeys, listRecords, orderRecordsByKey, writeSeriesRecords } from './series-records';
export { lookUpDays, placeInts } from './look-up';
export { addDoubles, addOnes, addUnits, alignUnits, areAll, divideUnits, keepPresent } from './totals';
export { condenseDoubles } from './condense';
export { hasNaN, keepNumbers, mergeNumbers } from './extremes';
export { countFrom, greatestFirst, leastFirst, measurePairs, numberByHash, numberInGrid } from './pair-table';
export { encodeWords } from './encode-words';
export {
  appendSpans,
  hasByteFrom,
  numberSpans,
  pickedEnd,
  pickedStart,
  pickSpans,
  spreadSlots,
} from './span-table';
export {
  fieldWidth,
  pickInts,
  readField,
  readInts,
  sizeOfSpans,
  writeCodes,
  writeField,
  writeSpans,
} from './group-records';
export { rankClosePeriods, sortGroups } from './sort-groups';
export { sortTimes } from './sort-times';
export { copyRecords, writeRowRecords } from './records';
export { sortSpans } from './sort-spans';
export { countRecords, measureBuckets, writeBuckets } from './distinct-records';
export { addJsonKey, beginJsonKeys, jsonKeyCount } from './json-keys';
export { beginJson, collectJsonKeys, findJsonPath, jsonSpans, scanJson } from './json-rows';
export { jsonBadCount, jsonLines, jsonRepeated } from './json-rows';
export {
  arrayCount,
  arrayLines,
  arrayStopLine,
  arrayTaken,
  arrayWritten,
  flattenJsonArray,
} from './json-array';
export { unzstd } from './zstd/frames';
