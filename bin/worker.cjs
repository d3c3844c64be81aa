const { workerData: pace } = require('node:worker_threads');

require('./load.cjs')
  .worker()
  .then(() => require('./compiler-pace.cjs').hasLoaded(pace));
