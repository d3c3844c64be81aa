/** Where a sink's bytes go. Calls do not overlap. */
export interface ByteOutput {
  /** `bytes` may be reused once this has settled. */
  write(bytes: Uint8Array): Promise<void>;
}
