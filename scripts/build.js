// Builds dist/: the WebAssembly kernels, one bundle for the library, the command and the worker, its code cache,
// and the rules of holidays.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const BUNDLE = 'dist/datepipe.cjs';

// These find files of their own at run time, or are large and off the ordinary path. The rest is
// bundled, since every thread would otherwise open each library's modules one by one.
const INSTALLED = [
  '@aws-sdk/client-s3',
  '@bokuweb/zstd-wasm',
  '@grpc/grpc-js',
  'chardet',
  'echarts',
  'iconv-lite',
  'ora',
  'picomatch',
  'protobufjs',
  'saxes',
  'snappy',
  'yargs',
  'yauzl',
];

const changedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function buildWasm(folder, target, ...ownFlags) {
  const sources = [
    ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
    import.meta.filename,
  ];
  if (sources.every((source) => changedMs(source) < changedMs(target))) return;
  const { main: compile } = await import('assemblyscript/asc');
  const flags = ['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];
  const { error } = await compile([join(folder, 'index.ts'), '--outFile', target, ...flags, ...ownFlags], {
    stderr: process.stderr,
  });
  if (error) throw error;
}

/** The bundle is a function that bin/load.cjs calls. Node starts a script much sooner than a graph of modules. */
async function bundle() {
  const { metafile, outputFiles } = await build({
    entryPoints: ['src/entry.ts'],
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    external: INSTALLED,
    // Names stay, for profiles.
    minifyWhitespace: true,
    lineLimit: 1000,
    // Node's own would load its whole loader of ES modules.
    alias: { 'node:module': './scripts/loader-require.js' },
    // Where there is a fetch, zstddec decodes its own code with it, and loading Node's takes a tenth of a second.
    define: { 'import.meta.url': '__filename', fetch: 'undefined' },
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  // A script from a cache cannot import, so the loader does that for it. ASCII is the quickest text to load.
  const code = outputFiles[0].text
    // Each module is wrapped in an object with its path as the key, and V8 would make a hidden class for every one.
    .replace(/(__(?:esm|commonJS)\(\s*\{\s*(?:async\s*)?)"[^"]+"/g, '$1"init"')
    .replace(/\bimport\((?=")/g, 'importOutside(')
    .replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  // V8 tells a stale cache only by the length of its source.
  rmSync(`${BUNDLE}.cache`, { force: true });
  writeFileSync(BUNDLE, `(function (module, require, __filename, importOutside) {${code}})`);
  return Object.keys(metafile.inputs);
}

/** Installed, date-holidays and its dependencies take 47 MB. What it uses of them takes about one. */
async function bundleHolidays() {
  const { metafile } = await build({
    stdin: { contents: "export { default } from 'date-holidays';", resolveDir: '.' },
    outfile: 'dist/holidays.cjs',
    banner: {
      js: '// date-holidays. Its data is under CC BY-SA 4.0; see THIRD-PARTY-LICENSES.txt for the credits.',
    },
    bundle: true,
    minify: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    external: ['moment-timezone'],
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}

/** The licences of bundled libraries ask that their text travel with the code. */
function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const sections = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder, { recursive: true }).filter(
      (file) => /^(licen[cs]e|notice)/i.test(file) && statSync(join(folder, file)).isFile(),
    );
    if (files.length === 0) throw new Error(`${name} has no licence text to pass on: list it in INSTALLED`);
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return [`== ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', `${sections.join('\n\n')}\n`);
}

process.chdir(join(import.meta.dirname, '..'));
mkdirSync('dist', { recursive: true });
await buildWasm('src/kernels/assembly', 'dist/kernels.wasm');
await buildWasm(
  'src/storage/gzip/assembly',
  'dist/inflate.wasm',
  '--initialMemory',
  '8',
  '--maximumMemory',
  '8',
);
writeLicences((await Promise.all([bundle(), bundleHolidays()])).flat());
execFileSync(process.execPath, ['scripts/code-cache.cjs'], { stdio: 'inherit' });
