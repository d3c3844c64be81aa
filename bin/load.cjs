// Loads the build with V8's code cache, which spares each thread most of its compiling. A cache that another version
// of Node made is passed over.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const filename = require.resolve('../dist/datepipe.cjs');

function cachedData() {
  try {
    return readFileSync(`${filename}.cache`);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: cachedData() });
const bundle = {};
script.runInThisContext()(bundle, require, filename, (name) => import(name));

module.exports = { ...bundle.exports, script };
