/** How long a thread holds its groups, and whether it looks for a row's group or gives each row a new one. */

export interface Holding {
  /** Whether groups outlast their block. */
  readonly spansBlocks: boolean;
  /** False while each row is taken as a group of its own, to be merged later. */
  readonly looksUp: boolean;
  /** False while each row's key is taken as a new one too. Equal keys then have different codes. */
  readonly looksUpKeys: boolean;
  /** Takes note of a batch of so many rows, after which there are so many groups. */
  noteBatch(rowCount: number, groupCount: number): void;
  noteFlush(groupCount: number, keyCount: number): void;
}

/** When this share of so many first rows have groups of their own, looking costs more than it saves. */
const UNIQUE_SAMPLE = { rows: 2048, share: 0.985 };

/** For aggregates that depend on the order of rows. Only a block's own rows decide, so any thread does the same. */
export class BlockHolding implements Holding {
  readonly spansBlocks = false;
  readonly looksUpKeys = true;
  looksUp = true;
  private isFirstBatch = true;

  noteBatch(rowCount: number, groupCount: number): void {
    if (this.isFirstBatch && rowCount >= UNIQUE_SAMPLE.rows)
      this.looksUp = groupCount < rowCount * UNIQUE_SAMPLE.share;
    this.isFirstBatch = false;
  }

  noteFlush(): void {
    this.looksUp = this.isFirstBatch = true;
  }
}

/** When a full table has this many groups for each row, so many flushes pass before looking is tried again, and twice as many each time. */
const FRUITLESS = { share: 0.75, flushes: 15 };

/** For aggregates that are the same in any order. A thread adds up all its blocks, which leaves far less to merge. */
export class ThreadHolding implements Holding {
  readonly spansBlocks = true;
  looksUpKeys = true;
  private rowCount = 0;
  private flushesToWait = 0;
  private patience = FRUITLESS.flushes;

  get looksUp(): boolean {
    return this.flushesToWait === 0;
  }

  noteBatch(rowCount: number): void {
    this.rowCount += rowCount;
  }

  noteFlush(groupCount: number, keyCount: number): void {
    const fruitless = this.rowCount * FRUITLESS.share;
    if (!this.looksUp) this.flushesToWait--;
    else if (groupCount <= fruitless) this.patience = FRUITLESS.flushes;
    else [this.flushesToWait, this.patience] = [this.patience, this.patience * 2];
    this.looksUpKeys = this.looksUp || keyCount <= fruitless;
    this.rowCount = 0;
  }
}
