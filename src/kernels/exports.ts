import type { Global, Loop } from '../storage/wasm.js';

export interface KernelExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };

  readonly begin: Loop;
  readonly scan: Loop;
  readonly lines: Global;
  readonly oddRowCount: Global;
  readonly sawEscape: Global;

  readonly beginJsonKeys: Loop;
  readonly addJsonKey: Loop;
  readonly jsonKeyCount: Global;
  readonly beginJson: Loop;
  readonly collectJsonKeys: Loop;
  readonly scanJson: Loop;
  readonly findJsonPath: Loop;
  readonly jsonSpans: Loop;
  readonly jsonLines: Global;
  readonly jsonBadCount: Global;
  readonly jsonRepeated: Global;
  readonly flattenJsonArray: Loop;
  readonly arrayTaken: Global;
  readonly arrayLines: Global;
  readonly arrayWritten: Global;
  readonly arrayCount: Global;
  readonly arrayStopLine: Global;

  readonly cellSpans: Loop;
  readonly distinctCells: Loop;
  readonly hasEmptySpan: Loop;
  readonly haveVisibleEdges: Loop;
  readonly zeroDigits: Loop;

  readonly beginDates: Loop;
  readonly readIsoDates: Loop;
  readonly readEpochCounts: Loop;
  readonly splitEpochCounts: Loop;
  readonly readDayCounts: Loop;
  readonly readPatternDates: Loop;
  readonly timedCount: Global;
  readonly unreadCount: Global;
  readonly offsetCount: Global;
  readonly offsetChangedDay: Global;
  readonly readNumbers: Loop;
  readonly seenStates: Global;
  readonly seenScales: Global;

  readonly writeInts: Loop;
  readonly writeUnits: Loop;
  readonly writeDoubles: Loop;
  readonly writeDates: Loop;
  readonly writeTimestamps: Loop;
  readonly formatTimes: Loop;

  readonly gatherSpans: Loop;
  readonly measureSpans: Loop;
  readonly lowest: Global;
  readonly highest: Global;
  readonly patchSpans: Loop;
  readonly join: Loop;
  readonly joinParts: Loop;
  readonly quoteCells: Loop;
  readonly quoteCsvCells: Loop;

  readonly addOffsets: Loop;
  readonly areMicrosWithin: Loop;
  readonly daysOfSeconds: Loop;
  readonly splitCounts: Loop;
  readonly splitLargeCounts: Loop;

  readonly translateCodes: Loop;
  readonly orderByKey: Loop;
  readonly countParts: Loop;
  readonly placeValues: Loop;
  readonly scatterWords: Loop;
  readonly scatterCodes: Loop;
  readonly dealSpans: Loop;
  readonly pickPresent: Loop;
  readonly countEqual: Loop;
  readonly gatherWords: Loop;
  readonly flagZeros: Loop;
  readonly dropOutside: Loop;
  readonly listKept: Loop;

  readonly lookUpDays: Loop;
  readonly placeInts: Loop;
  readonly keepPresent: Loop;
  readonly alignUnits: Loop;
  readonly areAll: Loop;
  readonly addOnes: Loop;
  readonly addUnits: Loop;
  readonly condenseDoubles: Loop;
  readonly addDoubles: Loop;
  readonly mergeNumbers: Loop;
  readonly hasNaN: Loop;
  readonly keepNumbers: Loop;
  readonly divideUnits: Loop;

  readonly numberInGrid: Loop;
  readonly numberByHash: Loop;
  readonly measurePairs: Loop;
  readonly leastFirst: Global;
  readonly greatestFirst: Global;
  readonly countFrom: Loop;

  readonly pickSpans: Loop;
  readonly pickedStart: Global;
  readonly pickedEnd: Global;
  readonly numberSpans: Loop;
  readonly appendSpans: Loop;
  readonly spreadSlots: Loop;
  readonly hasByteFrom: Loop;
  readonly fieldWidth: Loop;
  readonly writeField: Loop;
  readonly sizeOfSpans: Loop;
  readonly pickInts: Loop;
  readonly writeSpans: Loop;
  readonly writeCodes: Loop;
  readonly readField: Loop;
  readonly readInts: Loop;
  readonly rankClosePeriods: Loop;
  readonly sortGroups: Loop;
  readonly sortSpans: Loop;
  readonly measureBuckets: Loop;
  readonly writeBuckets: Loop;
  readonly countRecords: Loop;

  readonly sortTimes: Loop;
  readonly writeRowRecords: Loop;
  readonly copyRecords: Loop;
  readonly dealRecords: Loop;
  readonly writeSeriesRecords: Loop;
  readonly listRecords: Loop;
  readonly findKeys: Loop;
  readonly orderRecordsByKey: Loop;

  readonly listThriftFields: Loop;
  readonly findPlainTexts: Loop;
  readonly gatherPlainTexts: Loop;
  readonly listPlainTexts: Loop;
  readonly writePlainTexts: Loop;
  readonly measureLeaf: Loop;
  readonly spaceRows: Loop;
  readonly packLeaf: Loop;
  readonly unpackLeaf: Loop;
  readonly unpackedValues: Global;
  readonly snappyLongs: Loop;
  readonly unsnappy: Loop;
  readonly unzstd: Loop;
  readonly unpackHybrid: Loop;
  readonly encodeWords: Loop;
  readonly packUnits: Loop;
  readonly packMicros: Loop;
  readonly packHybrid: Loop;
  readonly packRepeated: Loop;
  readonly findExtremes: Loop;
  readonly findByteExtremes: Loop;
  readonly findFloatExtremes: Loop;
  readonly greatest: Global;
}
