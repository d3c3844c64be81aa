import bundle from './load.cjs';

export const { run, DatepipeError, DataError, UsageError, SystemError } = bundle.library();
