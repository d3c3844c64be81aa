#!/usr/bin/env node
require('./load.cjs')
  .command()
  .then(({ main }) => main(process.argv.slice(2)));
