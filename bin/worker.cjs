require('./load.cjs').worker();
